# Carries a connection over the network: TLS, tokens, compression and heartbeats.
find_package(OpenSSL 3.0 REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)

add_library(trapeze_tunnel STATIC
  client.cpp
  compression.cpp
  credentials.cpp
  folder.cpp
  server.cpp
  greeting.cpp
  identity.cpp
  tls.cpp
  token.cpp
  tunnel.cpp)
target_include_directories(trapeze_tunnel PUBLIC include)
target_link_libraries(trapeze_tunnel PUBLIC trapeze_wire
                                     PRIVATE trapeze_asio fmt::fmt OpenSSL::SSL PkgConfig::zstd)

# Clang 14 cannot assemble a coroutine with the check of function types.
if(TRAPEZE_SANITIZE MATCHES undefined AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  target_compile_options(trapeze_tunnel PRIVATE -fno-sanitize=function)
endif()
