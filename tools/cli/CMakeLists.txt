find_package(CLI11 REQUIRED)
find_package(JPEG REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(trapeze_cli
  animation.cpp batch.cpp child_processes.cpp clipboard.cpp compare.cpp credentials.cpp fixed_fonts.cpp
  info.cpp input_file.cpp input_injector.cpp main.cpp on_display.cpp photo_formats.cpp picture.cpp
  picture_commands.cpp recorder.cpp render.cpp terminal.cpp test_commands.cpp wait.cpp
  watch_commands.cpp with.cpp)
set_target_properties(trapeze_cli PROPERTIES OUTPUT_NAME trapeze)
target_link_libraries(trapeze_cli PRIVATE
  trapeze_difference trapeze_input trapeze_whole_file trapeze trapeze_script trapeze_svg
  trapeze_tunnel_on_demand CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json PkgConfig::DEFLATE
  JPEG::JPEG PkgConfig::WEBP)
# It only reads options and calls the libraries, and its templates take long to optimise.
target_compile_options(trapeze_cli PRIVATE -O1)

add_dependencies(trapeze_cli trapeze_share_module)
foreach(library IN ITEMS gl keysyms print)
  trapeze_module(${library} modules/${library}.cpp)
  target_link_libraries(trapeze_${library}_module PRIVATE trapeze_${library})
  add_dependencies(trapeze_cli trapeze_${library}_module)
endforeach()
# The command fills in `PrintOptions` itself.
target_include_directories(trapeze_cli PRIVATE $<TARGET_PROPERTY:trapeze_print,INTERFACE_INCLUDE_DIRECTORIES>)
