trapeze_test(canvas_test
             SOURCES canvas_test.cpp device_choice_test.cpp mesh_test.cpp nesting_test.cpp
                     rectangle_test.cpp scope_test.cpp seamless_test.cpp tangle_test.cpp
             LIBRARIES trapeze trapeze_reference trapeze_test_support)
add_dependencies(canvas_test trapezed)
