find_package(nlohmann_json REQUIRED)
pkg_check_modules(EPOXY REQUIRED IMPORTED_TARGET epoxy)

add_library(gpu_reset MODULE gpu_reset.cpp)
target_link_libraries(gpu_reset PRIVATE PkgConfig::EPOXY)
add_library(render_node MODULE render_node.cpp)

trapeze_test(end_to_end_test
  SOURCES artwork_test.cpp desktop_test.cpp gallery_test.cpp hosts_test.cpp notes_test.cpp testing_test.cpp
          user_test.cpp x_server.cpp
  LIBRARIES trapeze trapeze_rasterizer trapeze_test_support nlohmann_json::nlohmann_json)
target_compile_definitions(end_to_end_test PRIVATE GALLERY="${PROJECT_SOURCE_DIR}/docs/gallery"
                                                   EXAMPLES="${PROJECT_SOURCE_DIR}/tools/examples"
                                                   GPU_RESET="$<TARGET_FILE:gpu_reset>"
                                                   RENDER_NODE="$<TARGET_FILE:render_node>")
add_dependencies(end_to_end_test gpu_reset render_node trapezed trapeze_cli trapeze-chart trapeze-clock
                 trapeze-gallery trapeze-hello trapeze-notes trapeze-paint trapeze-viewer)

# The manual's screenshot test and its matcher, as they stand there.
set(manual ${PROJECT_SOURCE_DIR}/docs/testing.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${manual})
file(READ ${manual} text)
string(REGEX MATCH "```cpp\n([^`]*)```" block "${text}")
file(CONFIGURE OUTPUT matcher.cpp CONTENT "${CMAKE_MATCH_1}" @ONLY)
add_executable(manual_matcher ${CMAKE_CURRENT_BINARY_DIR}/matcher.cpp)
target_link_libraries(manual_matcher PRIVATE trapeze GTest::gmock_main)
target_compile_options(manual_matcher PRIVATE -O0)
target_compile_definitions(end_to_end_test PRIVATE MANUAL_MATCHER="$<TARGET_FILE:manual_matcher>")
add_dependencies(end_to_end_test manual_matcher)

set(steadiness ${CMAKE_CURRENT_SOURCE_DIR}/steadiness ${PROJECT_BINARY_DIR})
add_test(NAME steadiness COMMAND ${steadiness} 4 0)
add_test(NAME steadiness_under_load CONFIGURATIONS Thorough COMMAND ${steadiness} 200 4)
