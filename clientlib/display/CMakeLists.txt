target_sources(trapeze PRIVATE connection.cpp control.cpp display.cpp label.cpp shared_buffers.cpp
                               socket.cpp trace.cpp)
target_link_libraries(trapeze PRIVATE trapeze_wire)
