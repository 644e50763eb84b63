#pragma once

#include <compositor/backend.h>
#include <rasterizer/edge_list.h>

#include <cstdint>
#include <span>
#include <vector>

#include "gl/head.h"

namespace trapeze::compositor::gl {

/// Cuts a job's geometry into tiles, each with a list of what passes through it.
///
/// The usual way draws each trapezoid as two triangles and lets blending add them up in a mask.
/// That leaves the samples to the driver, and costs a change of framebuffer for each request. Here
/// a fragment walks its tile's list and counts its own samples in integers, so coverage never
/// leaves a register. Counts are linear: an edge that lies wholly left of a tile adds the same to
/// each pixel of a row, and those sums come ready-made. The inside of a shape is a few long tiles
/// with empty lists.
///
/// A list is its length, a sum for each of the tile's rows, and its entries. With stripes, three
/// lists follow one another.
class Tiling {
 public:
  static constexpr Size kTile{16, 8};
  static constexpr int kListHeadTexels = 1 + kTile.height / 4;

  /// An edge is its x on the tile's first sample row, and what that grows by for each pixel and for
  /// each sample row. Each has whole units modulo 2^32, and two limbs of fraction rounded down. The
  /// exact x is a multiple of 1/dy, which is more than those roundings add up to, so the two round
  /// up to the same unit.
  static constexpr int kEdgeTexels = 3;
  static constexpr int kLimbBits = 21;

  struct Tile {
    Box box;
    std::size_t first = 0;  ///< Of its lists, in `texels()`.
    std::size_t size = 0;
  };

  /// A glyph's box on the target, and its corner in the atlas.
  struct GlyphQuad {
    Box box;
    Offset in_atlas;
  };

  // Each starts afresh. With `all_pixels`, even those with no coverage get a tile. They throw
  // `Unsupported` for more than a shader can be trusted to walk.

  /// One tile with no list.
  void cover(const Box& area);
  /// A list for each offset.
  void cut(std::span<const Trapezoid> trapezoids, std::span<const FixedPoint> offsets,
           const Grid& grid, const Box& area, bool all_pixels);
  void cut(std::span<const GlyphQuad> glyphs, const Box& area, bool all_pixels);

  /// Forgets the last job, if it has left much memory behind.
  void trim();

  std::span<const Tile> tiles() const { return tiles_; }
  std::span<const Texel> texels() const { return texels_; }
  /// Around all the tiles.
  const Box& bounds() const { return bounds_; }

 private:
  /// An entry for a tile's list or, with no `size`, an edge that is left behind from there on.
  struct Mark {
    std::uint32_t place;  ///< Its band, its column and its list, in the order of sorting.
    std::uint32_t entry;  ///< In `entries_`.
    std::uint8_t size;
    std::int8_t sign;
    std::uint16_t first_row;  ///< Of samples, in the band.
    std::uint16_t end_row;
  };
  struct Sums;

  void start(const Box& area, int lists);
  void mark(int band, int column, int list, Mark rest);
  void mark_edge(const rasterizer::Edge& edge, int list);
  void mark_piece(const rasterizer::Edge& edge, int list, int band, int first_row, int end_row);
  void gather(bool all_pixels);
  void add_tile(int band, int first_column, int end_column, std::span<const Mark> marks,
                const Sums& sums);

  Box area_;
  Grid grid_{};
  int lists_ = 0;
  rasterizer::EdgeList edges_;
  std::vector<Texel> entries_;
  std::vector<Mark> marks_;

  std::vector<Tile> tiles_;
  std::vector<Texel> texels_;
  Box bounds_;
};

}  // namespace trapeze::compositor::gl
