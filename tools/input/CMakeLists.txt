pkg_check_modules(XKB REQUIRED IMPORTED_TARGET xkbcommon)

add_library(trapeze_input STATIC key_names.cpp pointer_art.cpp)
target_include_directories(trapeze_input PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(trapeze_input PUBLIC trapeze)

add_library(trapeze_keysyms STATIC keysyms.cpp)
target_link_libraries(trapeze_keysyms PUBLIC trapeze_input PRIVATE fmt::fmt PkgConfig::XKB)
