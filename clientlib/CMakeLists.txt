add_library(trapeze STATIC
  canvas.cpp
  canvas_clips.cpp
  canvas_drawing.cpp
  clip.cpp
  memory_device.cpp
  shape.cpp
  source.cpp
  surface.cpp
  window.cpp)
add_library(trapeze::trapeze ALIAS trapeze)
target_include_directories(trapeze PUBLIC include)
target_link_libraries(trapeze PUBLIC trapeze_values trapeze_tessellation
                              PRIVATE trapeze_compositor trapeze_tunnel fmt::fmt)

# The device that talks to a daemon.
add_subdirectory(display)

# Fonts, layout and the glyph cache.
add_subdirectory(text)

# Image files.
add_subdirectory(files)
add_subdirectory(svg)

# Optional: devices that draw on OpenGL.
add_subdirectory(gl)

# Scopes, textures, draw operations and filters.
add_subdirectory(toolkit)

# Regions, pixmaps and control points.
add_subdirectory(regions)

# Optional: devices for PDF and PostScript.
add_subdirectory(print)
