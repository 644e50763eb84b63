target_sources(trapeze PRIVATE
  aligned.cpp draw_operation.cpp hsb.cpp image_filter.cpp mipmap.cpp morphology.cpp patterns.cpp source.cpp texture.cpp
  texture_store.cpp)
