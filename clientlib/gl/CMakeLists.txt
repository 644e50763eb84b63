pkg_check_modules(EPOXY REQUIRED IMPORTED_TARGET epoxy)

add_library(trapeze_gl STATIC borrowed_context.cpp device.cpp saved_state.cpp scope.cpp)
add_library(trapeze::gl ALIAS trapeze_gl)
target_include_directories(trapeze_gl PUBLIC include PRIVATE ..)
target_link_libraries(trapeze_gl PUBLIC trapeze
                                 PRIVATE trapeze_compositor_gl fmt::fmt PkgConfig::EPOXY ${CMAKE_DL_LIBS})
