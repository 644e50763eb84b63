find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
pkg_check_modules(PIXMAN REQUIRED IMPORTED_TARGET pixman-1)

# trapeze_test(NAME SOURCES file... LIBRARIES target...) makes one GoogleTest program, which CTest
# runs as a whole. With ON_GL_DRIVERS, the tests whose names end in /gl run apart from the others,
# once on each of Mesa's software drivers. A THREADED one also runs under ThreadSanitizer, and a
# THOROUGH one only with `tests/run -C Thorough`.
add_custom_target(threaded_tests)
function(trapeze_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "ON_GL_DRIVERS;THOROUGH;THREADED" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock_main rapidcheck fmt::fmt)
  # Test bodies take longer to optimise than to run.
  target_compile_options(${name} PRIVATE -O0)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  if(arg_THOROUGH)
    add_test(NAME ${name} CONFIGURATIONS Thorough COMMAND ${name} --gtest_brief=1)
  elseif(NOT arg_ON_GL_DRIVERS)
    add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  else()
    add_test(NAME ${name} COMMAND ${name} --gtest_brief=1 --gtest_filter=-*/gl)
    foreach(driver IN ITEMS llvmpipe softpipe)
      add_test(NAME ${name}_${driver} COMMAND ${name} --gtest_brief=1)
      set_tests_properties(${name}_${driver} PROPERTIES TIMEOUT 900
        ENVIRONMENT "GTEST_FILTER=*/gl;RC_PARAMS=seed=1;LIBGL_ALWAYS_SOFTWARE=1;GALLIUM_DRIVER=${driver}")
    endforeach()
  endif()
  set_tests_properties(${name} PROPERTIES TIMEOUT 600
    ENVIRONMENT "RC_PARAMS=seed=1;LIBGL_ALWAYS_SOFTWARE=1")
  if(arg_THREADED)
    add_dependencies(threaded_tests ${name})
    set_tests_properties(${name} PROPERTIES LABELS threaded)
  endif()
endfunction()

# Drawing.
add_subdirectory(reference)
add_subdirectory(tessellation)
add_subdirectory(rasterizer)
add_subdirectory(compositor)
add_subdirectory(clientlib/canvas)

# The daemon and its protocol.
add_subdirectory(support)
add_subdirectory(daemon)
add_subdirectory(remote)
add_subdirectory(survival)
add_subdirectory(end_to_end)
add_subdirectory(share)

# Files and the command line.
set(TEST_FONTS ${PROJECT_BINARY_DIR}/tests/fonts)
set(make_fonts ${CMAKE_CURRENT_SOURCE_DIR}/clientlib/text/make_fonts.py)
add_custom_command(OUTPUT ${TEST_FONTS}/blocks.woff2 DEPENDS ${make_fonts}
                   COMMAND /usr/bin/python3 -B ${make_fonts} ${TEST_FONTS})
add_custom_target(made_fonts DEPENDS ${TEST_FONTS}/blocks.woff2)
add_library(test_fonts INTERFACE)
add_dependencies(test_fonts made_fonts)
target_compile_definitions(test_fonts INTERFACE TEST_FONTS="${TEST_FONTS}")

add_subdirectory(clientlib/files)
add_subdirectory(clientlib/devices/gl)
add_subdirectory(clientlib/devices/memory)
add_subdirectory(clientlib/pixmaps)
add_subdirectory(clientlib/devices/print)
add_subdirectory(clientlib/svg)
add_subdirectory(clientlib/text)
add_subdirectory(clientlib/paint)
add_subdirectory(tools)
add_subdirectory(guide)
add_subdirectory(deploy)

# Other people's programs.
if(TRAPEZE_IMGUI)
  add_subdirectory(clientlib/imgui)
endif()
if(TRAPEZE_PYTHON)
  add_subdirectory(python)
endif()

# What is public, and what any input must leave standing.
add_subdirectory(compatibility)
add_subdirectory(fuzz)
add_subdirectory(ports)
