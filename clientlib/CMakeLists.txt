trapeze_public_library(trapeze trapeze "Draws 2D graphics, in memory or on a Trapeze display"
  connect.cpp)
target_link_libraries(trapeze PRIVATE trapeze_compositor fmt::fmt)

target_include_directories(trapeze PRIVATE .)

# Applications use the values and the tessellator too, so the library has them whole.
foreach(part IN ITEMS trapeze_values trapeze_tessellation)
  target_sources(trapeze PRIVATE $<TARGET_OBJECTS:${part}>)
  target_include_directories(trapeze PUBLIC
    "$<BUILD_INTERFACE:$<TARGET_PROPERTY:${part},INTERFACE_INCLUDE_DIRECTORIES>>")
endforeach()

# Each folder includes only those before it, which .ci/layers checks.
add_subdirectory(files)
add_subdirectory(text)
add_subdirectory(devices)
add_subdirectory(paint)
add_subdirectory(canvas)
add_subdirectory(pixmaps)
add_subdirectory(svg)
if(TRAPEZE_PYTHON)
  add_subdirectory(python)
endif()
if(TRAPEZE_IMGUI)
  add_subdirectory(imgui)
endif()
