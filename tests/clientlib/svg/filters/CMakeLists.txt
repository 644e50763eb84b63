trapeze_test(svg_filters_test SOURCES graph_test.cpp primitives_test.cpp
             LIBRARIES trapeze_svg trapeze_print trapeze_test_support)
add_dependencies(svg_filters_test trapezed)
