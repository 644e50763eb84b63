add_library(trapeze_tessellation STATIC
  boundary.cpp
  convolver.cpp
  cutter.cpp
  dash.cpp
  flatten.cpp
  hairline.cpp
  monotone.cpp
  path.cpp
  path_measure.cpp
  pen.cpp
  polygon.cpp
  scan.cpp
  stroke.cpp
  sweep_line.cpp
  tessellator.cpp
  trace.cpp
  triangles.cpp
  regions/combine.cpp
  regions/convexity.cpp
  regions/region.cpp
  regions/runs.cpp
  regions/trapezoid_set.cpp)
target_include_directories(trapeze_tessellation PUBLIC include PRIVATE .)
target_link_libraries(trapeze_tessellation PUBLIC trapeze_values PRIVATE fmt::fmt)
# Joined, its hot loops would compete for the compiler's budget for inlining.
set_target_properties(trapeze_tessellation PROPERTIES UNITY_BUILD OFF)
