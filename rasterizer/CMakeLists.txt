pkg_check_modules(HWY REQUIRED IMPORTED_TARGET libhwy)

add_library(trapeze_rasterizer STATIC deposit.cpp edge_list.cpp rasterizer.cpp vector_target.cpp)
target_include_directories(trapeze_rasterizer PUBLIC include PRIVATE .)
target_link_libraries(trapeze_rasterizer PUBLIC trapeze_values PkgConfig::HWY PRIVATE fmt::fmt)
# SSSE3 would add a fifth copy of every kernel for processors older than 2009.
target_compile_definitions(trapeze_rasterizer PUBLIC HWY_DISABLED_TARGETS=HWY_SSSE3)
