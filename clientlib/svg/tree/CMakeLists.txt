target_sources(trapeze_svg PRIVATE
  tint.cpp tree.cpp)
