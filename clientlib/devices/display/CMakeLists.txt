# Tests also use it, to send what the library would not.
add_library(trapeze_socket STATIC socket.cpp)
target_link_libraries(trapeze_socket PUBLIC trapeze_wire PRIVATE trapeze_tunnel_on_demand fmt::fmt)

target_sources(trapeze PRIVATE
  clipboard.cpp connection.cpp control.cpp display.cpp expect.cpp link.cpp remote_display.cpp
  remote_windows.cpp shared_buffers.cpp trace.cpp watcher.cpp)
target_link_libraries(trapeze PRIVATE trapeze_socket)
