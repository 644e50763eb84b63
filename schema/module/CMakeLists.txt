# Loads the parts of Trapeze that few jobs need. cmake/module.cmake builds them.
add_library(trapeze_module STATIC module.cpp)
target_include_directories(trapeze_module PUBLIC include)
target_link_libraries(trapeze_module PUBLIC trapeze_values PRIVATE fmt::fmt ${CMAKE_DL_LIBS})
target_compile_definitions(trapeze_module PRIVATE TRAPEZE_SONAME="libtrapeze.so.${TRAPEZE_ABI}"
                                                  TRAPEZE_MODULE_FOLDER="${TRAPEZE_MODULE_FOLDER}")
