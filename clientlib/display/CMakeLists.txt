target_sources(trapeze PRIVATE connection.cpp control.cpp display.cpp socket.cpp)
target_link_libraries(trapeze PRIVATE trapeze_wire)
