find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)

target_sources(trapezed PRIVATE listener.cpp socket_claim.cpp)
target_include_directories(trapezed SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
