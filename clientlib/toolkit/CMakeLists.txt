target_sources(trapeze PRIVATE canvas_effects.cpp canvas_position.cpp draw_operation.cpp hsb.cpp
                               image_filter.cpp morphology.cpp patterns.cpp texture.cpp
                               texture_store.cpp)
