trapeze_test(svg_test SOURCES animation_test.cpp drawing_test.cpp limits_test.cpp links_test.cpp
                             painting_test.cpp precision_test.cpp reading_test.cpp saved_forms_test.cpp
                             style_test.cpp values_test.cpp
             LIBRARIES trapeze_svg trapeze_test_support)

add_dependencies(svg_test trapeze_cli)
add_subdirectory(text)
add_subdirectory(filters)
