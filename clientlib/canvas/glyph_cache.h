#pragma once

#include "glyph_placement.h"
#include "glyph_table.h"

#include <trapeze/device.h>

#include <map>

namespace trapeze::text {

/// Turns text into the geometry of one composite, from masks that it keeps on a device.
///
/// A mask depends only on its key, so what is cached never shows in the pixels. When the cache is
/// full it is emptied, and the text at hand starts over. That costs a hit no bookkeeping, and no
/// text can lose a glyph that it has already placed.
class GlyphCache {
 public:
  /// Half of a device's room. The rest is the application's.
  static constexpr std::uint32_t kGlyphs = limits::kGlyphs / 2;
  static constexpr std::size_t kBytes = limits::kGlyphBytes / 2;

  /// The cache of a device, which its first text creates.
  static GlyphCache& of(Device& device);
  explicit GlyphCache(Device& device) : device_(device) {}

  /// The coverage of the plain marks. Valid until the next call.
  Geometry cover(const Ink& ink, const Rendering& rendering);

 private:
  /// What the masks of a run have in common.
  struct Strike {
    std::uint64_t face;
    double scale_x;
    double scale_y;
    double flatness;
    Depth depth;
    Stripes stripes;
    Hinting hinting;

    friend auto operator<=>(const Strike&, const Strike&) = default;
  };

  /// Fills `placed_`. False if the cache has no room for all of it.
  bool place(const Ink& ink, const Rendering& rendering);
  const GlyphTable::Entry* upload(std::uint64_t key, const Path& outline, const Transform& shape,
                                  const Rendering& rendering);
  void forget();
  /// Frees the masks as well.
  void clear();

  Geometry cover_without_masks(const Ink& ink, const Rendering& rendering);
  Geometry cover_as_shape(const Ink& ink, const Rendering& rendering);

  Device& device_;
  std::map<Strike, std::uint32_t> strikes_;  // Numbered from 1.
  GlyphTable table_;                         // Its ids count up from 0.
  std::size_t bytes_ = 0;

  // Masks are made here, so that no display is asked to send pixels back.
  std::shared_ptr<Device> mask_device_ = memory_device();
  Tessellator tessellator_;
  std::vector<PlacedGlyph> placed_;
  std::vector<Trapezoid> trapezoids_;
  Path outlines_;
};

}  // namespace trapeze::text
