# Slow, plain definitions of what the product must draw, and the means to compare with them.
add_library(trapeze_reference STATIC coverage.cpp formula.cpp mesh.cpp sampling.cpp)
target_include_directories(trapeze_reference PUBLIC ..)
target_link_libraries(trapeze_reference PUBLIC trapeze_values trapeze_tessellation)
