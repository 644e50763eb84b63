find_package(ZLIB REQUIRED)

trapeze_test(image_file_test SOURCES decoders_test.cpp image_file_test.cpp tones_test.cpp
             LIBRARIES trapeze trapeze_test_support ZLIB::ZLIB)
