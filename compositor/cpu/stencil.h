#pragma once

#include <compositor/job.h>
#include <rasterizer/rasterizer.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace trapeze::compositor::cpu {

/// How a pixel of a row holds an alpha.
enum class Encoding : std::uint8_t {
  alpha,       ///< In its top byte.
  deep_alpha,  ///< In its top two bytes.
  components,  ///< One in each byte.
};

/// Coverage that has to be summed in memory before it is used: that of glyphs, of stripes, and of
/// more trapezoids than a 16-bit depth can count at once.
class Stencil {
 public:
  /// Whether a request's trapezoids are of those kinds.
  static bool is_needed(const TrapezoidList& list, const Composite& request);

  /// Each sums a coverage in `area`.
  void draw_glyphs(const GlyphList& glyphs, const Box& area);
  void draw_trapezoids(const TrapezoidList& list, const Composite& request, const Box& area,
                       rasterizer::Rasterizer& rasterizer);

  /// Coverage is zero outside this box, and is stored for all of its cells and one more on each
  /// row.
  const Box& bounds() const { return bounds_; }
  /// With `Encoding::alpha` a pixel is stored as that one byte, and otherwise as all four.
  Encoding encoding() const { return encoding_; }

  /// In pixels.
  std::ptrdiff_t stride() const { return stride_; }

  std::size_t held_bytes() const { return words_.capacity() * sizeof(std::uint32_t); }

  template <typename Pixel>
  Pixel* at(int x, int y) {
    return reinterpret_cast<Pixel*>(words_.data()) + (y - bounds_.top) * stride_ + (x - left_);
  }

 private:
  void clear(const Box& bounds, int left, int right, Encoding encoding);

  Box bounds_;
  Encoding encoding_ = Encoding::alpha;
  int left_ = 0;  ///< The x of each row's first pixel.
  std::ptrdiff_t stride_ = 0;
  std::vector<std::uint32_t> words_;
};

}  // namespace trapeze::compositor::cpu
