trapeze_test(end_to_end_test
  SOURCES artwork_test.cpp desktop_test.cpp
  LIBRARIES trapeze trapeze_test_support)
add_dependencies(end_to_end_test trapezed trapeze_cli trapeze-clock trapeze-gallery trapeze-hello)
