#pragma once

#include "font_file.h"
#include "glyph_art.h"
#include "outlines.h"

#include <trapeze/font.h>
#include <trapeze/image.h>

#include <hb-ot.h>

#include <mutex>
#include <optional>
#include <unordered_map>

namespace trapeze::text {

/// How a face differs from the font in its file.
struct Variation {
  std::vector<float> coordinates;  ///< One for each axis, or none to leave them.
  Synthesis synthesis;

  friend auto operator<=>(const Variation&, const Variation&) = default;
};

/// An open font file, as HarfBuzz and FreeType see it. Any thread may call it.
class Face {
 public:
  static const Face& of(const Typeface& typeface) { return *typeface.face_; }

  Face(FontFile file, int index, Variation variation = {});

  /// The same font with a variation. Recent ones are shared.
  Typeface varied(const Variation& variation) const;
  /// Those of a variable font, with this face's own values as their defaults.
  std::span<const hb_ot_var_axis_info_t> axes() const { return axes_; }
  /// As the font says of itself.
  bool is_bold() const { return (loader_->style_flags & FT_STYLE_FLAG_BOLD) != 0; }
  bool is_italic() const { return (loader_->style_flags & FT_STYLE_FLAG_ITALIC) != 0; }
  bool has_color() const { return FT_HAS_COLOR(loader_); }

  const FontFile& file() const { return file_; }
  int index() const { return index_; }
  const std::string& family() const { return family_; }
  /// No other face of this process has it, so a cache can name this one without keeping it open.
  std::uint64_t serial() const { return serial_; }

  /// Immutable, and scaled to font units.
  hb_font_t* shaper() const { return shaper_.get(); }
  double units_per_em() const { return units_per_em_; }
  FontMetrics metrics(double size) const;

  /// Valid while the face lives. Blank for a glyph that is damaged or not in the font.
  const GlyphArt& art(std::uint32_t glyph) const;
  /// The glyph at size 1, with its horizontal edges fitted to that many pixels to the em. Nothing
  /// if it cannot be hinted.
  std::optional<Path> hinted_outline(std::uint32_t glyph, double pixels_per_em) const;
  /// Decodes the glyph's largest colour bitmap, unless that is damaged.
  std::optional<Image> bitmap(std::uint32_t glyph) const;

 private:
  FT_Face open_loader() const;
  void select_largest_bitmaps();
  void load_axes(hb_face_t* face);
  GlyphArt load_art(std::uint32_t glyph) const;
  bool load_bitmap(std::uint32_t glyph, FT_Int32 flags) const;

  FontFile file_;
  int index_;
  Variation variation_;
  std::uint64_t serial_;
  std::string family_;
  double units_per_em_ = 0;
  double bitmap_pixels_per_em_ = 0;  // Zero without colour bitmaps.
  std::vector<hb_ot_var_axis_info_t> axes_;
  Owned<hb_font_t, hb_font_destroy> shaper_;

  // FreeType's objects are for one thread at a time, so each face has a library of its own.
  mutable std::mutex mutex_;
  FontLibrary library_ = new_font_library();
  Owned<FT_FaceRec, FT_Done_Face> loader_;
  // Hinting sets a size, which must not reach what `loader_` loads.
  mutable Owned<FT_FaceRec, FT_Done_Face> hinter_;
  mutable std::unordered_map<std::uint32_t, GlyphArt> art_;
  mutable std::map<Variation, Typeface> variants_;
};

/// Throws an `Error` if a font's size is past its limit.
void check_size_limit(double size);

}  // namespace trapeze::text
