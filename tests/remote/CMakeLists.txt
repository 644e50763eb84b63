add_library(trapeze_test_network STATIC network.cpp proxy.cpp)
target_include_directories(trapeze_test_network PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(trapeze_test_network PUBLIC trapeze_wire Threads::Threads)
target_compile_options(trapeze_test_network PRIVATE -O0)

trapeze_test(remote_test THREADED
  SOURCES admission_test.cpp credentials_test.cpp dead_client_test.cpp drawing_test.cpp
          kiosk_test.cpp tunnel_test.cpp
  LIBRARIES trapeze trapeze_test_network trapeze_test_support trapeze_tunnel)
target_compile_definitions(remote_test PRIVATE TRAPEZE_SOURCE="${PROJECT_SOURCE_DIR}")
add_dependencies(remote_test trapeze_cli trapezed)
