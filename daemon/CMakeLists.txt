find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
pkg_check_modules(desktop REQUIRED IMPORTED_TARGET sdl2 epoxy wayland-client x11 xcb xext xkbcommon)

# Windows and the screen: no sockets and no protocol.
add_library(trapeze_screen STATIC
  screen/damage.cpp screen/decoration.cpp screen/frames.cpp screen/idleness.cpp screen/layout.cpp
  screen/placement.cpp screen/screen.cpp screen/screen_looks.cpp screen/screen_waits.cpp
  screen/seat.cpp screen/stale_mark.cpp screen/window_geometry.cpp screen/window_stack.cpp
  screen/window_survival.cpp)
target_include_directories(trapeze_screen PUBLIC .)
target_link_libraries(trapeze_screen PUBLIC trapeze_compositor PRIVATE trapeze_wire fmt::fmt)

add_library(trapeze_backend_choice STATIC backend_choice.cpp)
target_include_directories(trapeze_backend_choice PUBLIC .)
target_link_libraries(trapeze_backend_choice PUBLIC trapeze_compositor_gl PRIVATE fmt::fmt)

# One client's conversation, over any socket.
add_library(trapeze_session STATIC
  client.cpp
  client_registry.cpp
  client_windows.cpp
  clipboard.cpp
  control.cpp
  follower.cpp
  log.cpp
  mailbox.cpp
  quotas.cpp
  session.cpp
  survivors.cpp
  transport.cpp
  output/headless_output.cpp
  output/output.cpp)
target_link_libraries(trapeze_session PUBLIC trapeze_screen trapeze_wire
                                      PRIVATE fmt::fmt spdlog::spdlog Threads::Threads)
# As for trapeze_wire.
target_compile_options(trapeze_session PRIVATE -fno-tree-slp-vectorize)

add_executable(trapezed
  main.cpp
  options.cpp
  server.cpp
  supervisor.cpp
  output/cursors.cpp
  output/desktop.cpp
  output/desktop_gl.cpp
  output/desktop_output.cpp
  output/gl_presenter.cpp
  output/keyboard.cpp
  output/native_window.cpp
  output/plain_presenter.cpp
  output/rootless_output.cpp
  output/sdl_clipboard.cpp
  output/sdl_input.cpp
  output/wayland.cpp
  output/wayland_keyboard.cpp
  output/x11.cpp
  output/x11_clipboard.cpp)
target_link_libraries(trapezed PRIVATE trapeze_backend_choice trapeze_session CLI11::CLI11 fmt::fmt
                                       PkgConfig::desktop)
# Xlib's macros would reach the sources that are joined after it.
set_source_files_properties(output/x11.cpp output/wayland.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Templates that run once are not worth optimising.
set_source_files_properties(log.cpp options.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_subdirectory(net)
