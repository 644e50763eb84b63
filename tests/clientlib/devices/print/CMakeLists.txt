trapeze_test(print_test SOURCES artwork_test.cpp document_test.cpp proof.cpp
             LIBRARIES trapeze_print trapeze_test_support)
target_compile_definitions(print_test PRIVATE GALLERY="${PROJECT_SOURCE_DIR}/docs/gallery")
add_dependencies(print_test trapeze_cli)
# It goes through every pixel of every proof.
set_source_files_properties(proof.cpp PROPERTIES COMPILE_OPTIONS -O2)
