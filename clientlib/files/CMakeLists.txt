find_package(GIF REQUIRED)
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
pkg_check_modules(WEBP REQUIRED IMPORTED_TARGET GLOBAL libwebp)

target_sources(trapeze PRIVATE
  gif_decoder.cpp image_file.cpp jpeg_decoder.cpp orientation.cpp png_decoder.cpp png_encoder.cpp
  tones.cpp webp_decoder.cpp whole_file.cpp)
target_link_libraries(trapeze PRIVATE GIF::GIF JPEG::JPEG PNG::PNG PkgConfig::DEFLATE PkgConfig::WEBP)
