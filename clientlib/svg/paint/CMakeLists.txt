target_sources(trapeze_svg PRIVATE
  filtered.cpp painter.cpp tiles.cpp)
