trapeze_test(toolkit_test
  SOURCES extension_test.cpp filter_test.cpp operation_test.cpp scope_test.cpp texture_test.cpp
  LIBRARIES trapeze trapeze_test_support)
add_dependencies(toolkit_test trapezed)
