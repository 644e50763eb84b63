find_package(nlohmann_json REQUIRED)

trapeze_test(cli_test THREADED SOURCES cli_test.cpp imaging_commands_test.cpp script_test.cpp
             LIBRARIES trapeze_script trapeze_test_support nlohmann_json::nlohmann_json)
add_dependencies(cli_test trapeze_cli trapezed)

if(TRAPEZE_BENCH)
  trapeze_test(bench_test SOURCES bench_test.cpp
               LIBRARIES trapeze_test_support nlohmann_json::nlohmann_json)
  target_compile_definitions(bench_test PRIVATE TRAPEZE_SOURCE="${PROJECT_SOURCE_DIR}")
  add_dependencies(bench_test trapeze-bench)
endif()
