trapeze_test(pixmap_test
  SOURCES commands_test.cpp control_points_test.cpp pixmap_test.cpp region_test.cpp
  LIBRARIES trapeze trapeze_reference trapeze_script)

trapeze_test(perspective_test SOURCES perspective_test.cpp
             LIBRARIES trapeze trapeze_gl trapeze_reference trapeze_test_support)
add_dependencies(perspective_test trapezed)
