trapeze_test(end_to_end_test
  SOURCES artwork_test.cpp desktop_test.cpp gallery_test.cpp
  LIBRARIES trapeze trapeze_test_support)
target_compile_definitions(end_to_end_test PRIVATE GALLERY="${PROJECT_SOURCE_DIR}/docs/gallery")
add_dependencies(end_to_end_test trapezed trapeze_cli trapeze-clock trapeze-gallery trapeze-hello)
