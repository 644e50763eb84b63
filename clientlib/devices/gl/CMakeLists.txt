pkg_check_modules(EPOXY REQUIRED IMPORTED_TARGET epoxy)

trapeze_public_library(trapeze_gl gl "Trapeze devices that draw on OpenGL"
  borrowed_context.cpp device.cpp saved_state.cpp scope.cpp)
target_include_directories(trapeze_gl PRIVATE ${PROJECT_SOURCE_DIR}/clientlib)
target_link_libraries(trapeze_gl PUBLIC trapeze
                                 PRIVATE trapeze_compositor_gl fmt::fmt PkgConfig::EPOXY ${CMAKE_DL_LIBS})
