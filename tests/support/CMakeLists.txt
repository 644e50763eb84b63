# Real processes for tests to run, each in a folder of its own.
add_library(trapeze_test_support STATIC process.cpp running_daemon.cpp temporary_folder.cpp)
target_include_directories(trapeze_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(trapeze_test_support
                           PRIVATE TRAPEZE_BIN="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_link_libraries(trapeze_test_support PRIVATE GTest::gtest)
target_compile_options(trapeze_test_support PRIVATE -O0)

add_library(trapeze_keep_drivers OBJECT keep_drivers.cpp)
if(TRAPEZE_SANITIZE MATCHES address)
  foreach(program trapezed trapeze-cube)
    target_link_libraries(${program} PRIVATE trapeze_keep_drivers)
  endforeach()
endif()
