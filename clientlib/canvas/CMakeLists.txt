target_sources(trapeze PRIVATE
  canvas.cpp canvas_clips.cpp canvas_drawing.cpp canvas_effects.cpp canvas_images.cpp
  canvas_meshes.cpp canvas_position.cpp canvas_text.cpp clip.cpp clip_step.cpp color_glyphs.cpp
  glyph_cache.cpp tangle_mask.cpp)
