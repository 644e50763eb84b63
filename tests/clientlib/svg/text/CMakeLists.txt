trapeze_test(svg_text_test SOURCES text_test.cpp
             LIBRARIES trapeze_svg trapeze_print trapeze_test_support)
target_include_directories(svg_text_test PRIVATE ${PROJECT_SOURCE_DIR}/clientlib)
