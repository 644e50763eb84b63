pkg_check_modules(typography REQUIRED IMPORTED_TARGET fontconfig freetype2 fribidi harfbuzz)

target_sources(trapeze PRIVATE
  canvas_text.cpp catalog.cpp clusters.cpp color_glyphs.cpp face.cpp face_chain.cpp font.cpp
  glyph_cache.cpp ink.cpp itemize.cpp matching.cpp shaping.cpp text.cpp)
target_link_libraries(trapeze PRIVATE PkgConfig::typography)
