#pragma once

#include <compositor/backend.h>
#include <rasterizer/spans.h>

#include <cstddef>
#include <cstdint>

#include <memory>

namespace trapeze::compositor::cpu {

class Backlog;

/// A buffer in main memory, laid out so that kernels need no special case at its sides.
///
/// Rows are aligned to cells, and a transparent border surrounds them: one row above, two below,
/// and at least a cell left and right. Kernels may read the border, and write it back unchanged.
class Raster final : public PixelBuffer {
 public:
  /// A few vectors may be read past the border.
  static constexpr int kSlackBytes = 384;

  Raster(Size size, Format format);
  ~Raster() override;

  /// Makes it seamless.
  void keep_samples();

  /// Someone else's memory, which has no border. `borrowed.h` makes it safe for kernels.
  explicit Raster(const MutableImageView& borrowed);
  bool is_borrowed() const { return memory_ == nullptr; }

  /// Another name for the pixels of `original`, which keeps them in being.
  struct Alias {
    const Raster& original;
  };
  explicit Raster(Alias alias);
  bool has_aliases() const { return memory_.use_count() > 1; }

  /// Waits for any drawing on it that is still under way. Every other use of it comes after this.
  void finish() const {
    if (backlog != nullptr) [[unlikely]]
      wait();
  }
  Backlog* backlog = nullptr;        ///< Where that drawing is.
  std::uint64_t boxes_in_a_row = 0;  ///< How many of its last jobs were a `PlainBox`.

  /// Bytes from one row to the next.
  std::ptrdiff_t stride() const { return stride_; }
  int bytes_per_pixel() const { return describe(format()).bytes_per_pixel; }

  template <typename Pixel = std::uint8_t>
  Pixel* row(int y) const {
    return reinterpret_cast<Pixel*>(first_row_ + y * stride_);
  }
  ImageView view() const {
    return {first_row_, size(), format(), static_cast<std::size_t>(stride_)};
  }

  rasterizer::Destination destination() const {
    return {first_row_, static_cast<std::size_t>(stride_),
            static_cast<std::size_t>(bytes_per_pixel())};
  }

  /// A small shape's rows are far apart, and each may miss the cache. Asked for at once and ahead
  /// of time, they arrive together. g++ would drop a call that did only this.
  [[gnu::always_inline]] void prefetch(const Box& area) const {
    constexpr int kLine = 64;
    constexpr int kMostLines = 96;
    const int first = area.left * bytes_per_pixel() & -kLine;
    const int bytes = area.right * bytes_per_pixel() - first;
    if ((bytes + kLine - 1) / kLine * area.height() > kMostLines) return;
    for (int x = 0; x < bytes; x += kLine) {
      const std::uint8_t* line = row(area.top) + first + x;
      for (int rows = area.height(); rows > 0; --rows, line += stride_) __builtin_prefetch(line, 1);
    }
  }

  void write(Offset origin, const ImageView& pixels);
  void read(Offset origin, const MutableImageView& pixels) const;

 private:
  void wait() const;

  std::ptrdiff_t stride_;
  std::shared_ptr<void> memory_;
  std::byte* first_row_;
  std::unique_ptr<Samples> own_samples_;
};

/// Every buffer that the CPU back end is handed is one of its own.
inline const Raster& raster_of(const PixelBuffer& buffer) {
  return static_cast<const Raster&>(buffer);
}

}  // namespace trapeze::compositor::cpu
