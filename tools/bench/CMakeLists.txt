find_package(CLI11 REQUIRED)
pkg_check_modules(PIXMAN REQUIRED IMPORTED_TARGET pixman-1)

add_executable(trapeze-bench main.cpp measure.cpp pixman_renderer.cpp report.cpp
                             trapeze_renderer.cpp workloads.cpp)
target_link_libraries(trapeze-bench PRIVATE trapeze CLI11::CLI11 fmt::fmt PkgConfig::PIXMAN)
