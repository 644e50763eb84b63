# Carries a connection over the network: TLS, tokens, compression and heartbeats.
find_package(OpenSSL 3.0 REQUIRED)
find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)

add_library(trapeze_tunnel STATIC
  caller.cpp
  compression.cpp
  credentials.cpp
  folder.cpp
  gate.cpp
  greeting.cpp
  identity.cpp
  tls.cpp
  token.cpp
  tunnel.cpp)
target_include_directories(trapeze_tunnel PUBLIC include)
target_include_directories(trapeze_tunnel SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
# Asio finds g++'s coroutines by itself, but not clang-tidy's.
target_compile_definitions(trapeze_tunnel PRIVATE ASIO_HAS_CO_AWAIT ASIO_HAS_STD_COROUTINE)
target_link_libraries(trapeze_tunnel PUBLIC trapeze_wire
                                     PRIVATE fmt::fmt OpenSSL::SSL PkgConfig::zstd Threads::Threads)
