target_sources(trapeze_svg PRIVATE
  clip_shapes.cpp filter_properties.cpp flow_properties.cpp font_values.cpp matrices.cpp
  properties.cpp scope.cpp shapes.cpp style.cpp text_properties.cpp)
