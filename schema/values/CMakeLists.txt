# The plain values that every stage shares. Free of Cap'n Proto.
add_library(trapeze_values STATIC image.cpp operand.cpp operator.cpp projection.cpp
                                  transform.cpp trigonometry.cpp version.cpp)
configure_file(version.h.in include/trapeze/version.h)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS
                            TRAPEZE_VERSION="${PROJECT_VERSION}")
target_include_directories(trapeze_values PUBLIC include ${CMAKE_CURRENT_BINARY_DIR}/include)
target_link_libraries(trapeze_values PRIVATE fmt::fmt)
