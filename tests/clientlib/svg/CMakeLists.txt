trapeze_test(svg_test SOURCES drawing_test.cpp reading_test.cpp
             LIBRARIES trapeze_svg trapeze_test_support)

add_subdirectory(text)
add_subdirectory(filters)
