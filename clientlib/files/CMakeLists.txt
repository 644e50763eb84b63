find_package(PNG REQUIRED)

target_sources(trapeze PRIVATE image_file.cpp png_decoder.cpp png_encoder.cpp whole_file.cpp)
target_link_libraries(trapeze PRIVATE PNG::PNG)
