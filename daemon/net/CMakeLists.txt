find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)

target_sources(trapezed PRIVATE listener.cpp rationed_log.cpp socket_claim.cpp)
target_include_directories(trapezed SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(trapezed PRIVATE trapeze_tunnel)
