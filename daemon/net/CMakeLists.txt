pkg_check_modules(SYSTEMD REQUIRED IMPORTED_TARGET GLOBAL libsystemd)

target_sources(trapezed PRIVATE listener.cpp rate_limited_log.cpp service.cpp socket_claim.cpp)
target_link_libraries(trapezed PRIVATE trapeze_asio trapeze_tunnel PkgConfig::SYSTEMD)
