target_sources(trapeze_svg PRIVATE
  chunks.cpp content.cpp font_values.cpp geometry.cpp layout.cpp positions.cpp properties.cpp
  text.cpp text_length.cpp text_path.cpp type_case.cpp)
