find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)

add_library(trapeze_svg STATIC
  cascade.cpp color.cpp color_names.cpp css.cpp data_url.cpp document.cpp  gradients.cpp
  images.cpp masking.cpp painter.cpp path_data.cpp path_measure.cpp properties.cpp resolver.cpp scanner.cpp shapes.cpp style.cpp svg.cpp
  tree.cpp values.cpp xml.cpp)
add_library(trapeze::svg ALIAS trapeze_svg)
target_include_directories(trapeze_svg PUBLIC include)
target_link_libraries(trapeze_svg PUBLIC trapeze PRIVATE EXPAT::EXPAT ZLIB::ZLIB fmt::fmt)

add_subdirectory(filters)
add_subdirectory(text)
