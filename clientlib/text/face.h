#pragma once

#include <trapeze/font.h>
#include <trapeze/image.h>
#include <values/owned.h>

#include <freetype/freetype.h>
#include <hb.h>

#include <mutex>
#include <optional>
#include <unordered_map>

namespace trapeze::text {

/// One flat colour of a layered glyph.
struct ColorLayer {
  Path outline;
  std::optional<Color> color;  ///< Without one, it takes the text's source.
};

/// What a glyph looks like at size 1, y down.
struct GlyphArt {
  Path outline;
  std::vector<ColorLayer> layers;  ///< From the bottom up, in place of the outline.
  bool has_bitmap = false;         ///< In place of the outline. It fills `bounds`.
  Rect bounds;

  bool is_colored() const { return has_bitmap || !layers.empty(); }
};

/// An open font file, as HarfBuzz and FreeType see it. Any thread may call it.
class Face {
 public:
  static const Face& of(const Typeface& typeface) { return *typeface.face_; }

  Face(std::filesystem::path file, int index);

  const std::filesystem::path& file() const { return file_; }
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
  GlyphArt load_art(std::uint32_t glyph) const;
  Path load_outline(std::uint32_t glyph) const;
  std::vector<ColorLayer> load_layers(std::uint32_t glyph) const;
  bool load_bitmap(std::uint32_t glyph, FT_Int32 flags) const;

  std::filesystem::path file_;
  int index_;
  std::uint64_t serial_;
  std::string family_;
  double units_per_em_ = 0;
  double bitmap_pixels_per_em_ = 0;  // Zero without colour bitmaps.
  Owned<hb_blob_t, hb_blob_destroy> bytes_;
  Owned<hb_font_t, hb_font_destroy> shaper_;

  // FreeType's objects are for one thread at a time, so each face has a library of its own.
  mutable std::mutex mutex_;
  Owned<FT_LibraryRec_, FT_Done_FreeType> library_;
  Owned<FT_FaceRec, FT_Done_Face> loader_;
  // Hinting sets a size, which must not reach what `loader_` loads.
  mutable Owned<FT_FaceRec, FT_Done_Face> hinter_;
  mutable std::unordered_map<std::uint32_t, GlyphArt> art_;
};

/// Throws an `Error` if a font's size is past its limit.
void check_size_limit(double size);

}  // namespace trapeze::text
