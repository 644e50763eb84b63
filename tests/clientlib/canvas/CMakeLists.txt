trapeze_test(canvas_test SOURCES canvas_test.cpp scope_test.cpp
             LIBRARIES trapeze trapeze_reference trapeze_test_support)
add_dependencies(canvas_test trapezed)
