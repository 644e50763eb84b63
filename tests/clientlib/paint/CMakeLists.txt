trapeze_test(paint_test
  SOURCES extension_test.cpp filter_test.cpp mipmap_test.cpp operation_test.cpp texture_test.cpp
  LIBRARIES trapeze trapeze_test_support)
add_dependencies(paint_test trapezed)
