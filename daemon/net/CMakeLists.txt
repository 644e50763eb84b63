find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)
pkg_check_modules(SYSTEMD REQUIRED IMPORTED_TARGET GLOBAL libsystemd)

target_sources(trapezed PRIVATE listener.cpp rationed_log.cpp service.cpp socket_claim.cpp)
target_include_directories(trapezed SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(trapezed PRIVATE trapeze_tunnel PkgConfig::SYSTEMD)
