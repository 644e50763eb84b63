find_package(CapnProto REQUIRED)

trapeze_test(daemon_test THREADED
  SOURCES clipboard_test.cpp popup_test.cpp seat_test.cpp
          display_test.cpp error_kind_test.cpp fault_test.cpp input_test.cpp isolation_test.cpp lifecycle_test.cpp
          long_life_test.cpp ${PROJECT_SOURCE_DIR}/clientlib/devices/assumptions.cpp
          neighbours_test.cpp outline_test.cpp protocol_test.cpp waiting_test.cpp watcher_test.cpp
          window_test.cpp
  LIBRARIES trapeze trapeze_reference trapeze_session trapeze_socket trapeze_test_support CapnProto::capnpc)
target_include_directories(daemon_test PRIVATE ${PROJECT_SOURCE_DIR}/clientlib)
target_compile_definitions(daemon_test PRIVATE TRAPEZE_SOURCE="${PROJECT_SOURCE_DIR}")
add_dependencies(daemon_test trapezed trapeze_cli trapeze-hello)

# Apart from the above, which checks that it has not loaded OpenGL itself.
trapeze_test(daemon_gl_test SOURCES backend_choice_test.cpp gl_test.cpp
             LIBRARIES trapeze trapeze_backend_choice trapeze_test_support)
add_dependencies(daemon_gl_test trapezed trapeze_cli)
