add_library(trapeze_compositor STATIC
  affected_area.cpp
  backend.cpp
  context.cpp
  cost.cpp
  extent.cpp
  filter_cache.cpp
  filter_weights.cpp
  gradient.cpp
  job.cpp
  light.cpp
  placement.cpp
  ramp.cpp
  samples.cpp
  seamless_cost.cpp
  taps.cpp
  triangle.cpp
  cpu/backend.cpp
  cpu/backlog.cpp
  cpu/borrowed.cpp
  cpu/boxes.cpp
  cpu/combine.cpp
  cpu/filter.cpp
  cpu/fork_guard.cpp
  cpu/fused.cpp
  cpu/general.cpp
  cpu/mesh.cpp
  cpu/raster.cpp
  cpu/sampler.cpp
  cpu/seamless.cpp
  cpu/stencil.cpp
  cpu/stream.cpp
  cpu/worker_pool.cpp)
target_include_directories(trapeze_compositor PUBLIC include PRIVATE .)
target_link_libraries(trapeze_compositor PUBLIC trapeze_values
                                         PRIVATE trapeze_asio trapeze_rasterizer fmt::fmt)

add_subdirectory(gl)

# As for trapeze_rasterizer.
if(TRAPEZE_SANITIZE)
  target_compile_options(trapeze_compositor PRIVATE -U__OPTIMIZE__)
endif()
