#include "gl/tiling.h"

#include <compositor/ramp.h>
#include "gl/driver.h"

#include <algorithm>
#include <cmath>

namespace trapeze::compositor::gl {
namespace {

using rasterizer::Edge;

// llvmpipe ends every loop of a shader once they have taken 65,535 turns in all, with no error.
constexpr int kMostTurns = 60'000;
// This bounds the memory of one job.
constexpr std::size_t kMostMarks = std::size_t{1} << 21;
constexpr std::size_t kKeptBytes = 4 << 20;
// Within this of the area, the difference between an edge and a pixel fits 32 bits.
constexpr double kNear = 0x1p29;

constexpr int kListBits = 2;
constexpr int kColumnBits = 12;

int band_of(std::uint32_t place) {
  return static_cast<int>(place >> (kColumnBits + kListBits));
}
int column_of(std::uint32_t place) {
  return static_cast<int>(place >> kListBits & ((1 << kColumnBits) - 1));
}
int list_of(std::uint32_t place) {
  return static_cast<int>(place & ((1 << kListBits) - 1));
}

int ceil_div(int dividend, int divisor) {
  return (dividend + divisor - 1) / divisor;
}

/// How far an edge runs while it falls by `drop`, with two limbs of fraction, rounded down.
Wide run_of(const Edge& edge, std::int64_t drop) {
  const Wide scaled = Wide{edge.dx} * drop * (Wide{1} << 2 * Tiling::kLimbBits);
  return (scaled < 0 ? scaled - (edge.dy - 1) : scaled) / edge.dy;
}

Texel limbs_of(Wide value, std::int32_t extra) {
  constexpr int kBits = Tiling::kLimbBits;
  constexpr std::int32_t kLimb = (1 << kBits) - 1;
  return {static_cast<std::int32_t>(value >> 2 * kBits),
          static_cast<std::int32_t>(value >> kBits) & kLimb,
          static_cast<std::int32_t>(value) & kLimb, extra};
}

}  // namespace

/// For each list and each row of a band, the samples that the edges left behind have added.
struct Tiling::Sums {
  std::array<std::array<std::int64_t, kTile.height>, 3> rows{};

  void add(const Mark& mark, const Grid& grid) {
    for (int row = 0; row < kTile.height; ++row) {
      const auto within = [&](int at) {
        return std::clamp(at - row * grid.y.count, 0, grid.y.count);
      };
      rows.at(list_of(mark.place))[row] +=
          mark.sign * (within(mark.end_row) - within(mark.first_row)) * grid.x.count;
    }
  }

  bool is_zero() const { return rows == decltype(rows){}; }
};

void Tiling::cover(const Box& area) {
  start(area, 0);
  tiles_.push_back({bounds_ = area});
}

void Tiling::cut(std::span<const Trapezoid> trapezoids, std::span<const FixedPoint> offsets,
                 const Grid& grid, const Box& area, bool all_pixels) {
  start(area, static_cast<int>(offsets.size()));
  grid_ = grid;
  for (int list = 0; list < lists_; ++list) {
    edges_.assign(trapezoids, offsets[list], grid, area);
    for (const Edge& edge : edges_.edges()) mark_edge(edge, list);
  }
  gather(all_pixels);
}

void Tiling::cut(std::span<const GlyphQuad> glyphs, const Box& area, bool all_pixels) {
  start(area, 1);
  for (const auto& [box, in_atlas] : glyphs) {
    const Mark entry{.entry = static_cast<std::uint32_t>(entries_.size()), .size = 1};
    entries_.push_back(
        {box.left, box.top, box.width() | box.height() << 16, in_atlas.x | in_atlas.y << 16});
    const Box seen = intersection(box, area).moved(-area.origin());
    for (int band = seen.top / kTile.height; band * kTile.height < seen.bottom; ++band) {
      for (int column = seen.left / kTile.width; column * kTile.width < seen.right; ++column) {
        mark(band, column, 0, entry);
      }
    }
  }
  gather(all_pixels);
}

void Tiling::trim() {
  if (edges_.held_bytes() + marks_.capacity() * sizeof(Mark) +
          (entries_.capacity() + texels_.capacity()) * sizeof(Texel) +
          tiles_.capacity() * sizeof(Tile) >
      kKeptBytes) {
    *this = {};
  }
}

void Tiling::start(const Box& area, int lists) {
  area_ = area;
  lists_ = lists;
  entries_.clear();
  marks_.clear();
  tiles_.clear();
  texels_.clear();
  bounds_ = {};
}

void Tiling::mark(int band, int column, int list, Mark rest) {
  if (marks_.size() == kMostMarks) throw Unsupported();
  rest.place = (band << kColumnBits | column) << kListBits | list;
  marks_.push_back(rest);
}

void Tiling::mark_edge(const Edge& edge, int list) {
  const auto row_at = [&](std::int32_t y) {
    return ((y >> 16) - area_.top) * grid_.y.count + (y & 0xFFFF) / grid_.y.step;
  };
  const int band_rows = kTile.height * grid_.y.count;
  const int first = row_at(edge.top);
  const int end = row_at(edge.bottom);
  for (int band = first / band_rows; band * band_rows < end; ++band) {
    mark_piece(edge, list, band, std::max(first - band * band_rows, 0),
               std::min(end - band * band_rows, band_rows));
  }
}

void Tiling::mark_piece(const Edge& edge, int list, int band, int first_row, int end_row) {
  const auto y_of = [&](int row) {
    const std::int64_t pixel = area_.top + band * kTile.height + row / grid_.y.count;
    return pixel * Fixed::kOne + grid_.y.first + row % grid_.y.count * grid_.y.step;
  };
  const double origin = static_cast<double>(area_.left) * Fixed::kOne;
  const double width = static_cast<double>(area_.width()) * Fixed::kOne;
  const auto [low, high] = std::minmax(
      {edge.estimate_x(y_of(first_row)) - origin, edge.estimate_x(y_of(end_row - 1)) - origin});

  // No sample is within a unit of a pixel's side, so the estimates' error misplaces none.
  if (low >= width) return;
  const Mark passed{.sign = static_cast<std::int8_t>(edge.sign),
                    .first_row = static_cast<std::uint16_t>(first_row),
                    .end_row = static_cast<std::uint16_t>(end_row)};
  if (high <= 0) return mark(band, 0, list, passed);
  if (low < -kNear || high > width + kNear) {
    const int middle = (first_row + end_row) / 2;
    mark_piece(edge, list, band, first_row, middle);
    return mark_piece(edge, list, band, middle, end_row);
  }

  Mark listed = passed;
  listed.entry = static_cast<std::uint32_t>(entries_.size());
  listed.size = kEdgeTexels;
  // Just under a unit more makes the shader's rounding down a rounding up.
  const Wide start = Wide{edge.x + 1} * (Wide{1} << 2 * kLimbBits) - 1;
  entries_.push_back(limbs_of(start + run_of(edge, y_of(0) - edge.y), edge.sign));
  entries_.push_back(limbs_of(run_of(edge, Fixed::kOne), first_row));
  entries_.push_back(limbs_of(run_of(edge, grid_.y.step), end_row));

  constexpr double kColumn = kTile.width * Fixed::kOne;
  const int end_column = static_cast<int>(std::ceil(std::min(high, width) / kColumn));
  for (int column = static_cast<int>(std::max(low, 0.0) / kColumn); column < end_column; ++column) {
    mark(band, column, list, listed);
  }
  mark(band, end_column, list, passed);
}

void Tiling::gather(bool all_pixels) {
  std::ranges::sort(marks_, {}, &Mark::place);
  const int columns = ceil_div(area_.width(), kTile.width);
  auto next = marks_.cbegin();
  for (int band = 0; band * kTile.height < area_.height(); ++band) {
    Sums sums;
    int done = 0;
    const auto fill_up_to = [&](int column) {
      if (done < column && (all_pixels || !sums.is_zero())) add_tile(band, done, column, {}, sums);
      done = column;
    };
    while (next != marks_.cend() && band_of(next->place) == band) {
      const int column = column_of(next->place);
      const auto first = next;
      bool has_entries = false;
      fill_up_to(column);
      for (; next != marks_.cend() && next->place >> kListBits == first->place >> kListBits;
           ++next) {
        has_entries |= next->size > 0;
        if (next->size == 0) sums.add(*next, grid_);
      }
      if (has_entries) add_tile(band, column, done = column + 1, {first, next}, sums);
    }
    fill_up_to(columns);
  }
}

void Tiling::add_tile(int band, int first_column, int end_column, std::span<const Mark> marks,
                      const Sums& sums) {
  const std::size_t first = texels_.size();
  int turns = 0;
  for (int list = 0; list < lists_; ++list) {
    const std::size_t head = texels_.size();
    texels_.resize(head + kListHeadTexels);
    for (int row = 0; row < kTile.height; ++row) {
      // No list can take this much away again.
      constexpr std::int64_t kSaturated = 1 << 30;
      texels_[head + 1 + row / 4][row % 4] =
          static_cast<std::int32_t>(std::min(sums.rows.at(list)[row], kSaturated));
    }
    for (const Mark& mark : marks) {
      if (mark.size == 0 || list_of(mark.place) != list) continue;
      ++texels_[head][0];
      const auto entry = entries_.begin() + mark.entry;
      texels_.insert(texels_.end(), entry, entry + mark.size);
      turns += mark.size == 1 ? 1 : 2 + std::min(mark.end_row - mark.first_row, grid_.y.count);
    }
  }
  if (turns > kMostTurns) throw Unsupported();

  const Box cells{first_column * kTile.width, band * kTile.height, end_column * kTile.width,
                  (band + 1) * kTile.height};
  const Box box = intersection(cells.moved(area_.origin()), area_);
  tiles_.push_back({box, first, texels_.size() - first});
  bounds_ = hull(bounds_, box);
}

}  // namespace trapeze::compositor::gl
