trapeze_public_library(trapeze trapeze "Draws 2D graphics, in memory or on a Trapeze display"
  canvas.cpp
  canvas_clips.cpp
  canvas_drawing.cpp
  clip.cpp
  connect.cpp
  device.cpp
  memory/memory_device.cpp
  shape.cpp
  source.cpp
  surface.cpp
  window.cpp)
target_link_libraries(trapeze PRIVATE trapeze_compositor trapeze_tunnel fmt::fmt)

target_include_directories(trapeze PRIVATE .)

# Applications use the values and the tessellator too, so the library has them whole.
foreach(part IN ITEMS trapeze_values trapeze_tessellation)
  target_sources(trapeze PRIVATE $<TARGET_OBJECTS:${part}>)
  target_include_directories(trapeze PUBLIC
    "$<BUILD_INTERFACE:$<TARGET_PROPERTY:${part},INTERFACE_INCLUDE_DIRECTORIES>>")
endforeach()

# The device that talks to a daemon.
add_subdirectory(display)

# Fonts, layout and the glyph cache.
add_subdirectory(text)

# Image files.
add_subdirectory(files)

# Scopes, textures, draw operations and filters.
add_subdirectory(toolkit)

# Pixmaps and control points.
add_subdirectory(pixmaps)

# Libraries of their own: SVG, devices that draw on OpenGL, and devices for PDF and PostScript.
add_subdirectory(svg)
add_subdirectory(gl)
add_subdirectory(print)
