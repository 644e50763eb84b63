find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)

trapeze_public_library(trapeze_svg svg "Draws SVG with Trapeze" svg.cpp)
target_include_directories(trapeze_svg PRIVATE ${PROJECT_SOURCE_DIR}/clientlib)
target_link_libraries(trapeze_svg PUBLIC trapeze PRIVATE EXPAT::EXPAT ZLIB::ZLIB fmt::fmt)

# Each folder includes only those before it.
add_subdirectory(limits)
add_subdirectory(math)
add_subdirectory(tree)
add_subdirectory(parse)
add_subdirectory(style)
add_subdirectory(text)
add_subdirectory(html)
add_subdirectory(filters)
add_subdirectory(resolve)
add_subdirectory(paint)
