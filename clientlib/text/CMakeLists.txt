pkg_check_modules(typography REQUIRED IMPORTED_TARGET fontconfig freetype2 fribidi harfbuzz)

target_sources(trapeze PRIVATE
  catalog.cpp clusters.cpp face.cpp face_chain.cpp font.cpp ink.cpp itemize.cpp matching.cpp
  shaping.cpp text.cpp)
target_link_libraries(trapeze PRIVATE PkgConfig::typography)
