target_sources(trapeze_svg PRIVATE
  chunks.cpp content.cpp font_faces.cpp geometry.cpp layout.cpp letter_case.cpp positions.cpp
  text_length.cpp text_path.cpp text_context.cpp)

find_library(UNISTRING_LIBRARY unistring REQUIRED)
target_link_libraries(trapeze_svg PRIVATE ${UNISTRING_LIBRARY})
