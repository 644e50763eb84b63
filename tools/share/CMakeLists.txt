find_package(nlohmann_json REQUIRED)
find_package(OpenSSL 3.0 REQUIRED)
find_path(BEAST_INCLUDE_DIR boost/beast.hpp REQUIRED)
pkg_check_modules(NEATVNC REQUIRED IMPORTED_TARGET neatvnc aml pixman-1 libdrm)

# The page is part of the module, so the two always agree and nothing else needs installing.
set(page_files connection.js icon.svg index.html keyboard.js keys.js page.css page.js picture.js
               pointer.js)
set(entries "")
foreach(name IN LISTS page_files)
  file(READ page/${name} content)
  string(APPEND entries "{\"/${name}\", R\"page(${content})page\"},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/${name})
endforeach()
configure_file(web/page_files.cpp.in page_files.cpp @ONLY)

trapeze_module(share
  net/fork_server.cpp net/listener.cpp net/stream.cpp net/tls_relay.cpp
  vnc/encoder.cpp vnc/input.cpp vnc/login.cpp vnc/session.cpp
  web/frame_coder.cpp web/page_session.cpp web/site.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp remote_seat.cpp share.cpp)
target_include_directories(trapeze_share_module PRIVATE ${PROJECT_SOURCE_DIR}/schema)
target_link_libraries(trapeze_share_module PRIVATE
  trapeze_share_http trapeze_keysyms trapeze_tunnel fmt::fmt nlohmann_json::nlohmann_json
  OpenSSL::SSL PkgConfig::NEATVNC)

# Beast takes long to optimise, and only passes buffers on.
add_library(trapeze_share_http STATIC web/http.cpp)
target_include_directories(trapeze_share_http SYSTEM PRIVATE ${BEAST_INCLUDE_DIR})
target_link_libraries(trapeze_share_http PRIVATE trapeze_input trapeze_wire Threads::Threads)
target_compile_options(trapeze_share_http PRIVATE -O1)
