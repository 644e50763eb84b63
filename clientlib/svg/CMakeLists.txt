find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)

add_library(trapeze_svg STATIC
  cascade.cpp color.cpp color_names.cpp css.cpp document.cpp encoding.cpp gradients.cpp images.cpp
  marker_sites.cpp markers.cpp masking.cpp matcher.cpp painter.cpp painting.cpp path_data.cpp path_measure.cpp
  patterns.cpp properties.cpp resolver.cpp scanner.cpp selector.cpp shapes.cpp storage.cpp style.cpp
  svg.cpp tiles.cpp tree.cpp url.cpp values.cpp variables.cpp viewports.cpp xml.cpp)
add_library(trapeze::svg ALIAS trapeze_svg)
target_include_directories(trapeze_svg PUBLIC include)
target_link_libraries(trapeze_svg PUBLIC trapeze PRIVATE EXPAT::EXPAT ZLIB::ZLIB fmt::fmt)

add_subdirectory(filters)
add_subdirectory(text)
