find_package(nlohmann_json REQUIRED)

trapeze_test(svg_text_test
  SOURCES browser_test.cpp fonts_test.cpp html_test.cpp text_test.cpp ${PROJECT_SOURCE_DIR}/tools/bench/browser.cpp
  LIBRARIES trapeze_svg trapeze_print test_fonts trapeze_test_support trapeze_wire nlohmann_json::nlohmann_json)
target_include_directories(svg_text_test PRIVATE ${PROJECT_SOURCE_DIR}/clientlib ${PROJECT_SOURCE_DIR}/tools)
