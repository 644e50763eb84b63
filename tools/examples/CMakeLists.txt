foreach(example IN ITEMS chart clock gallery hello paint poster viewer)
  add_executable(trapeze-${example} ${example}.cpp)
  target_link_libraries(trapeze-${example} PRIVATE trapeze::trapeze)
endforeach()
target_link_libraries(trapeze-poster PRIVATE trapeze_print)
target_link_libraries(trapeze-viewer PRIVATE trapeze_svg)

add_executable(trapeze-notes notes/editor.cpp notes/main.cpp notes/widgets.cpp)
target_link_libraries(trapeze-notes PRIVATE trapeze::trapeze)

pkg_check_modules(cube REQUIRED IMPORTED_TARGET sdl2 epoxy)
add_executable(trapeze-cube cube.cpp)
target_link_libraries(trapeze-cube PRIVATE trapeze::gl PkgConfig::cube)

if(TRAPEZE_IMGUI)
  add_executable(trapeze-imgui imgui.cpp)
  target_link_libraries(trapeze-imgui PRIVATE trapeze_imgui)
endif()
