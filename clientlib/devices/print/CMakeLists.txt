pkg_check_modules(QPDF REQUIRED IMPORTED_TARGET libqpdf)

trapeze_public_library(trapeze_print print "Trapeze devices for PDF and PostScript"
  bitmap.cpp cff.cpp curve_fit.cpp document.cpp figure.cpp gradient.cpp gray.cpp lazy_pixels.cpp
  patches.cpp pdf.cpp pdf_file.cpp pdf_text.cpp postscript.cpp recording.cpp recording_device.cpp
  replay.cpp syntax.cpp)
target_include_directories(trapeze_print PRIVATE ${PROJECT_SOURCE_DIR}/clientlib)
target_link_libraries(trapeze_print PUBLIC trapeze
                      PRIVATE trapeze_compositor trapeze_whole_file fmt::fmt PkgConfig::DEFLATE
                              PkgConfig::QPDF)
# qpdf 11 asks its users to say that they need none of its old smart pointer.
target_compile_definitions(trapeze_print PRIVATE POINTERHOLDER_TRANSITION=4)
# Its JSON.hh has a vector of an incomplete type, which Clang accepts only before C++20.
set_source_files_properties(pdf_file.cpp PROPERTIES COMPILE_OPTIONS -std=c++17)
