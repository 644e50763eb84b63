find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)

target_sources(trapeze PRIVATE
  image_file.cpp jpeg_decoder.cpp orientation.cpp png_decoder.cpp png_encoder.cpp tones.cpp
  whole_file.cpp)
target_link_libraries(trapeze PRIVATE JPEG::JPEG PNG::PNG)
