target_sources(trapeze_svg PRIVATE
  color_space.cpp lighting.cpp pixel_effects.cpp plan.cpp raster.cpp run.cpp turbulence.cpp)
