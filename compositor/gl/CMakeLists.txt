pkg_check_modules(EPOXY REQUIRED IMPORTED_TARGET epoxy)

# Each shader becomes a string in gl/shaders.h, named for its file.
set(shaders
  blend.glsl blended.frag blur.frag convolve.frag coverage.glsl exact.frag fetch.frag
  fractions.glsl gradient.glsl image.glsl mesh.frag pixel.glsl ramp.glsl source.glsl tape.glsl
  tile.vert weights.glsl wide.glsl)
set(strings "")
foreach(file IN LISTS shaders)
  file(READ shaders/${file} text)
  string(MAKE_C_IDENTIFIER ${file} name)
  string(APPEND strings "inline constexpr const char* ${name} = R\"glsl(#line 1\n${text})glsl\";\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS shaders/${file})
endforeach()
file(CONFIGURE OUTPUT generated/gl/shaders.h @ONLY
     CONTENT "#pragma once\nnamespace trapeze::compositor::gl::shaders {\n@strings@}\n")

# A target of its own, so that a program that does not ask for OpenGL does not link its loader.
add_library(trapeze_compositor_gl STATIC
  atlas.cpp
  backend.cpp
  batch.cpp
  driver.cpp
  egl.cpp
  filter.cpp
  input.cpp
  mesh.cpp
  painter.cpp
  programs.cpp
  texture.cpp
  tiling.cpp
  self_test.cpp)
target_include_directories(trapeze_compositor_gl PRIVATE ..)
target_include_directories(trapeze_compositor_gl SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(trapeze_compositor_gl PUBLIC trapeze_compositor
                                            PRIVATE trapeze_rasterizer fmt::fmt PkgConfig::EPOXY)
