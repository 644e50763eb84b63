add_library(trapeze_fuzz_targets STATIC conversation.cpp files.cpp geometry.cpp protocol.cpp seamless.cpp)
target_include_directories(trapeze_fuzz_targets PRIVATE ${PROJECT_SOURCE_DIR}/clientlib
                                                        ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(trapeze_fuzz_targets PUBLIC trapeze_script trapeze_svg trapeze_reference
                                           PRIVATE trapeze_rasterizer trapeze_session)

trapeze_test(fuzz_test SOURCES fuzz_test.cpp LIBRARIES trapeze_fuzz_targets test_fonts trapeze_test_support)
target_compile_definitions(fuzz_test PRIVATE TRAPEZE_SOURCE="${PROJECT_SOURCE_DIR}")

if(TRAPEZE_FUZZ)
  add_executable(trapeze-fuzz main.cpp)
  target_link_libraries(trapeze-fuzz PRIVATE trapeze_fuzz_targets)
  target_link_options(trapeze-fuzz PRIVATE -fsanitize=fuzzer)
else()
  # Without libFuzzer it is still compiled and checked.
  add_library(trapeze-fuzz OBJECT main.cpp)
  target_link_libraries(trapeze-fuzz PRIVATE trapeze_fuzz_targets)
  target_compile_options(trapeze_fuzz_targets PRIVATE -O0)
endif()
