target_sources(trapeze PRIVATE
  assumptions.cpp device.cpp seamless_fallback.cpp shape.cpp surface.cpp window.cpp)

add_subdirectory(memory)
add_subdirectory(display)
add_subdirectory(survival)

# These are libraries of their own, so that other applications load neither OpenGL nor qpdf.
add_subdirectory(gl)
add_subdirectory(print)
