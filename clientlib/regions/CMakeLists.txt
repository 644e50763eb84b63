target_sources(trapeze PRIVATE combine.cpp convexity.cpp region.cpp runs.cpp)

# Regions work on the tessellator's own lines, so they share its exact predicates.
target_include_directories(trapeze PRIVATE ${PROJECT_SOURCE_DIR})
