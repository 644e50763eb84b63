find_package(GIF REQUIRED)
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(AVIF REQUIRED IMPORTED_TARGET libavif)
pkg_check_modules(LCMS REQUIRED IMPORTED_TARGET lcms2)
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
pkg_check_modules(WEBP REQUIRED IMPORTED_TARGET GLOBAL libwebp)

# The library for print saves its files in the same way.
add_library(trapeze_whole_file STATIC whole_file.cpp)
target_link_libraries(trapeze_whole_file PRIVATE trapeze_values fmt::fmt)

# The command compares pictures in the same way.
add_library(trapeze_difference STATIC difference.cpp)
target_include_directories(trapeze_difference INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/clientlib>)
target_include_directories(trapeze_difference PRIVATE
                           $<TARGET_PROPERTY:trapeze_values,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(trapeze_difference PRIVATE fmt::fmt)

target_sources(trapeze PRIVATE
  avif_decoder.cpp bmp_decoder.cpp gif_decoder.cpp image_file.cpp jpeg_decoder.cpp orientation.cpp
  png_decoder.cpp png_encoder.cpp tones.cpp webp_decoder.cpp)
target_link_libraries(trapeze PRIVATE trapeze_difference trapeze_whole_file GIF::GIF JPEG::JPEG PNG::PNG
                                      PkgConfig::DEFLATE PkgConfig::WEBP trapeze_module)

trapeze_module(avif avif_module.cpp)
target_link_libraries(trapeze_avif_module PRIVATE PkgConfig::AVIF)
trapeze_module(icc icc_module.cpp)
target_link_libraries(trapeze_icc_module PRIVATE PkgConfig::LCMS)
add_dependencies(trapeze trapeze_avif_module trapeze_icc_module)
