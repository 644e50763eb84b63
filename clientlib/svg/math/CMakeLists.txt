target_sources(trapeze_svg PRIVATE color_spaces.cpp power.cpp)
