target_sources(trapeze_svg PRIVATE
  chunks.cpp content.cpp geometry.cpp layout.cpp positions.cpp text_length.cpp text_path.cpp
  text_context.cpp)
