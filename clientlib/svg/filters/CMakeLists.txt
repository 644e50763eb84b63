target_sources(trapeze_svg PRIVATE apply.cpp properties.cpp resolve.cpp)
