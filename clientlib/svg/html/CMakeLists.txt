target_sources(trapeze_svg PRIVATE
  blocks.cpp box_style.cpp boxes.cpp flex.cpp lines.cpp list_markers.cpp tables.cpp)
