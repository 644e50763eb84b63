pkg_check_modules(typography REQUIRED IMPORTED_TARGET
  fontconfig freetype2 fribidi harfbuzz libwoff2dec libunibreak)

target_sources(trapeze PRIVATE
  boundaries.cpp candidate.cpp catalog.cpp characters.cpp clusters.cpp color_layers.cpp face.cpp
  face_chain.cpp font.cpp font_file.cpp ink.cpp itemize.cpp line_setter.cpp matching.cpp outlines.cpp
  paragraph.cpp paragraph_positions.cpp shaping.cpp text.cpp wrapping.cpp)
target_link_libraries(trapeze PRIVATE PkgConfig::typography)
