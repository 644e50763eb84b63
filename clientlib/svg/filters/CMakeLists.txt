target_sources(trapeze_svg PRIVATE
  apply.cpp color_space.cpp filter_element.cpp graph.cpp lighting.cpp matrices.cpp pixel_effects.cpp
  plan.cpp power.cpp primitives.cpp properties.cpp raster.cpp resolve.cpp run.cpp tint.cpp
  turbulence.cpp)
