target_sources(trapeze_svg PRIVATE
  filter_element.cpp filter_graph.cpp filter_primitives.cpp filters.cpp foreign_object.cpp
  gradients.cpp images.cpp marker_sites.cpp markers.cpp masking.cpp painting.cpp patterns.cpp
  resolver.cpp text.cpp viewports.cpp)
