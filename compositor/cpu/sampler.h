#pragma once

#include <rasterizer/spans.h>
#include <trapeze/geometry.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace trapeze::compositor::cpu {

struct Input;

/// Gives the premultiplied pixels of an operand, for any cells of the area that it was made for.
///
/// It fills a buffer that stays in the first cache, and blending is a loop of its own. That costs a
/// store and a load for each vector, but each loop is short enough to overlap its own turns, and no
/// sampler is compiled twice.
class Sampler {
 public:
  /// It may write this many pixels more than it is asked for.
  static constexpr int kSlack = 32;

  /// Fills `pixels` for `count` quads. `Spans::kSlack` more places follow them, in the area too.
  virtual void sample_quads(const rasterizer::Place* places, int count,
                            std::uint32_t* pixels) const = 0;
  /// Returns the pixels of a run: `pixels` once it has filled that, or a row of an image.
  virtual const std::uint32_t* sample_run(rasterizer::Place start, int length,
                                          std::uint32_t* pixels) const;
  /// Fills the rows of a box, one after another. Each is whole vectors.
  virtual void sample_box(const Box& box, std::uint32_t* pixels) const;

  /// Whether every pixel in the area is.
  bool is_opaque() const { return is_opaque_; }
  /// It is quickest for a box with at least this many. With 1, it is as quick row by row.
  int best_rows() const { return best_rows_; }

 protected:
  explicit Sampler(bool is_opaque, int best_rows = 1)
      : is_opaque_(is_opaque), best_rows_(best_rows) {}
  ~Sampler() = default;

 private:
  bool is_opaque_;
  int best_rows_;
};

/// Where a sampler lives, so that making one allocates nothing.
struct SamplerRoom {
  alignas(64) std::array<std::byte, 2048> bytes;
  std::vector<std::int32_t> stops;
};

/// The fastest sampler for an input. It lasts until the room is used again.
const Sampler& make_sampler(const Input& input, const Box& area, SamplerRoom& room);

}  // namespace trapeze::compositor::cpu
