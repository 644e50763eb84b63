# The plain values that every stage shares. Free of Cap'n Proto.
add_library(trapeze_values STATIC image.cpp operand.cpp operator.cpp projection.cpp
                                  transform.cpp trigonometry.cpp)
target_include_directories(trapeze_values PUBLIC include)
target_link_libraries(trapeze_values PRIVATE fmt::fmt)

add_subdirectory(wire)
add_subdirectory(tunnel)
