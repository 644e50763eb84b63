# Only Highway's headers are used. dispatch.h says why.
pkg_check_modules(HWY REQUIRED libhwy)

add_library(trapeze_rasterizer STATIC
  deposit.cpp
  edge_list.cpp
  rasterizer.cpp
  rectangle.cpp
  vector_target.cpp
  outline/band.cpp
  outline/crossings.cpp
  outline/outline_rasterizer.cpp
  outline/sample_rasterizer.cpp
  outline/samples.cpp)
target_include_directories(trapeze_rasterizer PUBLIC include PRIVATE .)
target_include_directories(trapeze_rasterizer SYSTEM PUBLIC ${HWY_INCLUDE_DIRS})
target_link_libraries(trapeze_rasterizer PUBLIC trapeze_values PRIVATE fmt::fmt)

# Each target is one more copy of every kernel. SVE's vectors have no fixed size, and Highway 1.2
# would take SSE2 for the baseline and leave the scalar code out.
set(targets HWY_SCALAR HWY_EMU128 HWY_SSE4 HWY_AVX2 HWY_AVX3 HWY_NEON)
if(HWY_VERSION VERSION_GREATER_EQUAL 1.0.5)
  list(APPEND targets HWY_NEON_WITHOUT_AES)
endif()
list(JOIN targets + targets)
target_compile_definitions(trapeze_rasterizer PUBLIC "HWY_DISABLED_TARGETS=(~(${targets}))")

# The scalar code stays even where the compiler's flags promise something better.
target_compile_definitions(trapeze_rasterizer PUBLIC HWY_COMPILE_ALL_ATTAINABLE)

# Every arm64 processor has NEON. Where Highway could detect features, it would compile for AES too,
# which a Raspberry Pi lacks.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  target_compile_definitions(trapeze_rasterizer PUBLIC TOOLCHAIN_MISS_SYS_AUXV_H)
endif()

# Highway forces inlining only where it sees this macro. With a sanitizer's checks in every copy,
# the kernels would take twenty times as long to compile.
if(TRAPEZE_SANITIZE)
  target_compile_options(trapeze_rasterizer PRIVATE -U__OPTIMIZE__)
endif()
