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
