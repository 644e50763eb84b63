find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
pkg_check_modules(desktop REQUIRED IMPORTED_TARGET sdl2 epoxy x11)

# Windows and the screen: no sockets and no protocol.
add_library(trapeze_screen STATIC screen/damage.cpp screen/decoration.cpp screen/desk.cpp
                                  screen/frames.cpp screen/screen.cpp screen/seat.cpp)
target_include_directories(trapeze_screen PUBLIC .)
target_link_libraries(trapeze_screen PUBLIC trapeze_compositor)

add_library(trapeze_backend_choice STATIC backend_choice.cpp)
target_include_directories(trapeze_backend_choice PUBLIC .)
target_link_libraries(trapeze_backend_choice PUBLIC trapeze_compositor_gl PRIVATE fmt::fmt)

add_executable(trapezed
  client.cpp
  control.cpp
  log.cpp
  mailbox.cpp
  main.cpp
  options.cpp
  roster.cpp
  server.cpp
  session.cpp
  transport.cpp
  output/desktop.cpp
  output/desktop_gl.cpp
  output/desktop_output.cpp
  output/gl_presenter.cpp
  output/headless_output.cpp
  output/output.cpp
  output/plain_presenter.cpp
  output/rootless_output.cpp
  output/sdl_input.cpp
  output/x11.cpp)
target_compile_definitions(trapezed PRIVATE TRAPEZE_VERSION="${PROJECT_VERSION}")
target_link_libraries(trapezed PRIVATE trapeze_backend_choice trapeze_screen trapeze_wire
                                       CLI11::CLI11 fmt::fmt PkgConfig::desktop spdlog::spdlog
                                       Threads::Threads)
# Templates that run once are not worth optimising.
set_source_files_properties(log.cpp options.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_subdirectory(net)
