add_library(trapeze_gl STATIC device.cpp)
add_library(trapeze::gl ALIAS trapeze_gl)
target_include_directories(trapeze_gl PUBLIC include PRIVATE ..)
target_link_libraries(trapeze_gl PUBLIC trapeze PRIVATE trapeze_compositor_gl)
