target_sources(trapeze_svg PRIVATE
  painted_box.cpp tint.cpp tree.cpp)
