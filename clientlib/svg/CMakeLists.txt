find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)

trapeze_public_library(trapeze_svg svg "Draws SVG with Trapeze"
  cascade.cpp color.cpp color_names.cpp css.cpp document.cpp encoding.cpp gradients.cpp images.cpp
  marker_sites.cpp markers.cpp masking.cpp matcher.cpp painter.cpp painting.cpp path_data.cpp path_measure.cpp
  patterns.cpp properties.cpp resolver.cpp scanner.cpp scope.cpp drawing_budget.cpp selector.cpp shapes.cpp storage.cpp style.cpp
  svg.cpp tiles.cpp tree.cpp url.cpp values.cpp variables.cpp viewports.cpp xml.cpp)
target_link_libraries(trapeze_svg PUBLIC trapeze PRIVATE EXPAT::EXPAT ZLIB::ZLIB fmt::fmt)

add_subdirectory(filters)
add_subdirectory(text)
