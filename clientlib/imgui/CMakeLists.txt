# Dear ImGui has no stable binary interface, so applications compile the back end themselves. This
# copy is for the example, the tests and the benchmark.
pkg_check_modules(IMGUI REQUIRED IMPORTED_TARGET GLOBAL imgui)
add_library(trapeze_imgui STATIC imgui_impl_trapeze.cpp)
target_include_directories(trapeze_imgui PUBLIC .)
target_link_libraries(trapeze_imgui PUBLIC trapeze PkgConfig::IMGUI)
