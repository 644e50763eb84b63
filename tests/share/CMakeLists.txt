find_package(nlohmann_json REQUIRED)

trapeze_test(share_test
  SOURCES frame_coder_test.cpp guards_test.cpp page_test.cpp recording_test.cpp vnc_test.cpp ../end_to_end/x_server.cpp
          ${PROJECT_SOURCE_DIR}/tools/bench/browser.cpp
          ${PROJECT_SOURCE_DIR}/tools/share/net/stream.cpp
          ${PROJECT_SOURCE_DIR}/tools/share/web/frame_coder.cpp
  LIBRARIES trapeze trapeze_test_support trapeze_wire nlohmann_json::nlohmann_json)
target_include_directories(share_test PRIVATE ${PROJECT_SOURCE_DIR}/tools)
add_dependencies(share_test trapezed trapeze_cli trapeze-notes)
