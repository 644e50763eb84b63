# HarfBuzz assembles the fonts in colour that no package has.
pkg_check_modules(harfbuzz REQUIRED IMPORTED_TARGET harfbuzz)

trapeze_test(text_test THREADED SOURCES drawing_test.cpp fitting_test.cpp layout_test.cpp
             LIBRARIES trapeze test_fonts trapeze_test_support PkgConfig::harfbuzz Threads::Threads)
target_compile_definitions(text_test
                           PRIVATE TEXT_GALLERY="${PROJECT_SOURCE_DIR}/docs/gallery/text.trap")
add_dependencies(text_test trapeze_cli trapezed)

trapeze_test(paragraph_test SOURCES hinting_test.cpp paragraph_test.cpp
             LIBRARIES trapeze trapeze_gl trapeze_print trapeze_script trapeze_test_support)
add_dependencies(paragraph_test trapezed)
