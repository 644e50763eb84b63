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

# The daemon links the tunnel. Clients link this, and load the tunnel when they need it.
add_library(trapeze_tunnel_on_demand INTERFACE)
target_include_directories(trapeze_tunnel_on_demand INTERFACE include)
target_link_libraries(trapeze_tunnel_on_demand INTERFACE trapeze_module trapeze_wire)
add_dependencies(trapeze_tunnel_on_demand trapeze_tls_module)

trapeze_module(tls tls_module.cpp)
target_link_libraries(trapeze_tls_module PRIVATE trapeze_tunnel)

# Clang 14 cannot assemble a coroutine with the check of function types.
if(TRAPEZE_SANITIZE MATCHES undefined AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  target_compile_options(trapeze_tunnel PRIVATE -fno-sanitize=function)
endif()
