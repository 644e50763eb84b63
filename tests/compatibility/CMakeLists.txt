find_package(CapnProto REQUIRED)

trapeze_test(compatibility_test SOURCES compatibility_test.cpp
             LIBRARIES trapeze trapeze_socket trapeze_test_support CapnProto::capnpc)
target_include_directories(compatibility_test PRIVATE ${PROJECT_SOURCE_DIR}/clientlib)
target_compile_definitions(compatibility_test PRIVATE TRAPEZE_SOURCE="${PROJECT_SOURCE_DIR}"
                                                      BUILD_FOLDER="${PROJECT_BINARY_DIR}"
                                                      SONAME="libtrapeze.so.${TRAPEZE_ABI}")

add_executable(client_1_0 1.0/client/client.cpp)
target_link_libraries(client_1_0 PRIVATE trapeze::trapeze trapeze::gl trapeze::print trapeze::svg)
target_compile_options(client_1_0 PRIVATE -O0)
add_dependencies(compatibility_test client_1_0 trapeze_cli trapezed)

# It builds release 1.0, so it runs only with `tests/run -C Thorough`.
set(release ${PROJECT_BINARY_DIR}/releases/1.0)
trapeze_test(cross_release_test THOROUGH SOURCES cross_release_test.cpp
             LIBRARIES trapeze trapeze_reference trapeze_test_support)
target_compile_definitions(cross_release_test PRIVATE TRAPEZE_SOURCE="${PROJECT_SOURCE_DIR}"
                           BUILD_FOLDER="${PROJECT_BINARY_DIR}" RELEASE_FOLDER="${release}")
add_dependencies(cross_release_test client_1_0 trapeze_cli trapezed)
add_test(NAME build_release_1_0 CONFIGURATIONS Thorough COMMAND
         ${CMAKE_CURRENT_SOURCE_DIR}/build-release 1.0 ccb095e8cfbebbda135982a6a9cf941670a924eb ${release})
set_tests_properties(build_release_1_0 PROPERTIES FIXTURES_SETUP release_1_0 TIMEOUT 3600)
set_tests_properties(cross_release_test PROPERTIES FIXTURES_REQUIRED release_1_0)
