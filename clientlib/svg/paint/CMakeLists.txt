target_sources(trapeze_svg PRIVATE
  bitmaps.cpp dither.cpp filtered.cpp links.cpp painter.cpp slivers.cpp tiles.cpp)
