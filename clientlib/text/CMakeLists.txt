pkg_check_modules(typography REQUIRED IMPORTED_TARGET
  fontconfig freetype2 fribidi harfbuzz libunibreak)

target_sources(trapeze PRIVATE
  boundaries.cpp catalog.cpp characters.cpp clusters.cpp face.cpp face_chain.cpp font.cpp ink.cpp
  itemize.cpp line_setter.cpp matching.cpp paragraph.cpp paragraph_positions.cpp shaping.cpp
  text.cpp wrapping.cpp)
target_link_libraries(trapeze PRIVATE PkgConfig::typography)
