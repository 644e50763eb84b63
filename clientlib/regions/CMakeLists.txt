target_sources(trapeze PRIVATE
  combine.cpp control_points.cpp convexity.cpp facet.cpp palette.cpp pixmap.cpp region.cpp runs.cpp
  visibility.cpp warp.cpp)

# Regions work on the tessellator's own lines, so they share its exact predicates.
target_include_directories(trapeze PRIVATE ${PROJECT_SOURCE_DIR})
