// The matrix has a cell for each style, motif and size. It follows the plan of Blend2D's bl_bench:
// the surface fits in the cache, and every operation has a new place and a new paint, so that what
// a renderer does once for each operation weighs as much as what it does for each pixel.
#pragma once

#include "renderer.h"

#include <array>
#include <string_view>

namespace trapeze::bench::matrix {

inline constexpr Size kSurface{512, 600};
inline constexpr double kPenWidth = 2;
inline constexpr int kMostCorners = 40;

enum class Style : std::uint8_t { color, linear, radial, conic, nearest, bilinear };
inline constexpr std::array kStyleNames{"color", "linear",  "radial",
                                        "conic", "nearest", "bilinear"};

enum class Form : std::uint8_t {
  box,  ///< A square on whole pixels.
  rect,
  rounded,
  polygon,  ///< Of random corners, so it crosses itself.
  figure,
};

enum class Action : std::uint8_t { nonzero, evenodd, stroke };

/// A shape, and what is done with it.
struct Motif {
  std::string name;
  Action action;
  Form form;
  bool is_rotated = false;
  int corners = 0;  ///< Of a polygon.
  Path figure;      ///< About as large as the unit square.
};

/// The 29 of them.
std::vector<Motif> motifs();

/// The images that patterns take in turn.
using Tiles = std::array<Image, 4>;
Tiles make_tiles(int size);

struct Cell {
  Style style;
  const Motif& motif;
  int size;
  const Tiles& tiles;
  std::size_t count;  ///< Of operations.

  bool has_pattern() const { return style == Style::nearest || style == Style::bilinear; }
  Path figure() const { return Path().add_path(motif.figure, Transform::scaling(size, size)); }
};

/// Each is null if the renderer lacks the style.
std::unique_ptr<Run> run_trapeze(const Cell& cell);
std::unique_ptr<Run> run_cairo(const Cell& cell);
std::unique_ptr<Run> run_blend2d(const Cell& cell);

}  // namespace trapeze::bench::matrix
