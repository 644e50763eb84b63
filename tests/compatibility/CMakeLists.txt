find_package(CapnProto REQUIRED)

trapeze_test(compatibility_test SOURCES compatibility_test.cpp
             LIBRARIES trapeze trapeze_socket trapeze_test_support CapnProto::capnpc)
target_include_directories(compatibility_test PRIVATE ${PROJECT_SOURCE_DIR}/clientlib)
target_compile_definitions(compatibility_test PRIVATE TRAPEZE_SOURCE="${PROJECT_SOURCE_DIR}"
                                                      BUILD_FOLDER="${PROJECT_BINARY_DIR}")

add_executable(client_1_0 1.0/client/client.cpp)
target_link_libraries(client_1_0 PRIVATE trapeze::trapeze trapeze::gl trapeze::print trapeze::svg)
target_compile_options(client_1_0 PRIVATE -O0)
add_dependencies(compatibility_test client_1_0 trapeze_cli trapezed)
