find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(blend2d QUIET)
pkg_check_modules(PEERS REQUIRED IMPORTED_TARGET cairo cairo-ft cairo-xlib fontconfig imlib2 pixman-1 x11)

add_executable(trapeze-bench
  browser.cpp
  frame.cpp
  gl.cpp
  growth.cpp
  link.cpp
  main.cpp
  measure.cpp
  report.cpp
  scenes.cpp
  seamless.cpp
  servers.cpp
  sharing.cpp
  survival.cpp
  system.cpp
  traffic.cpp
  typing.cpp
  workloads.cpp
  load/card.cpp
  load/crowd.cpp
  load/floods.cpp
  load/fork.cpp
  load/kills.cpp
  load/rude_clients.cpp
  matrix/cairo.cpp
  matrix/matrix.cpp
  matrix/motifs.cpp
  matrix/summary.cpp
  matrix/trapeze.cpp
  renderers/cairo.cpp
  renderers/imlib2.cpp
  renderers/pixman.cpp
  renderers/trapeze.cpp)
# Scenes come from the SVG library's private tree.
target_include_directories(trapeze-bench PRIVATE . ${PROJECT_SOURCE_DIR}/clientlib)
target_link_libraries(trapeze-bench PRIVATE trapeze_gl trapeze_rasterizer trapeze_svg trapeze_tunnel trapeze_wire
                                            CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json PkgConfig::PEERS)
add_dependencies(trapeze-bench trapeze_cli trapezed trapeze-chart trapeze-clock trapeze-notes
                 trapeze-paint trapeze-viewer)

if(blend2d_FOUND)
  target_sources(trapeze-bench PRIVATE matrix/blend2d.cpp renderers/blend2d.cpp)
  target_compile_definitions(trapeze-bench PRIVATE TRAPEZE_BENCH_BLEND2D)
  target_link_libraries(trapeze-bench PRIVATE blend2d::blend2d)
endif()
set_source_files_properties(matrix/blend2d.cpp renderers/blend2d.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(TRAPEZE_IMGUI)
  pkg_check_modules(SDL2 REQUIRED IMPORTED_TARGET sdl2)
  add_executable(trapeze-bench-imgui imgui.cpp link.cpp servers.cpp)
  target_link_libraries(trapeze-bench-imgui PRIVATE trapeze_imgui trapeze_tunnel trapeze_wire fmt::fmt PkgConfig::SDL2)
  add_dependencies(trapeze-bench-imgui trapezed)
endif()
