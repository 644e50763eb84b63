target_sources(trapeze_svg PRIVATE properties.cpp text.cpp)
