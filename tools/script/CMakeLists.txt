find_package(nlohmann_json REQUIRED)

add_library(trapeze_script STATIC
  arguments.cpp drawing_commands.cpp interpreter.cpp line_reader.cpp paragraph_commands.cpp
  pen_commands.cpp polygon_commands.cpp query_commands.cpp region_commands.cpp session.cpp
  source_commands.cpp state_commands.cpp surface_commands.cpp text_commands.cpp
  toolkit_commands.cpp event_commands.cpp window_commands.cpp)
target_include_directories(trapeze_script PUBLIC include)
target_link_libraries(trapeze_script PUBLIC trapeze PRIVATE trapeze_svg fmt::fmt
                                                    nlohmann_json::nlohmann_json)
