#pragma once

#include <compositor/budget.h>
#include <compositor/cancellation.h>
#include <compositor/extent.h>
#include <compositor/glyph.h>
#include <trapeze/acceleration.h>
#include <trapeze/composite.h>
#include <trapeze/image.h>
#include <values/match.h>

#include <memory>
#include <span>
#include <string_view>

namespace trapeze::compositor {

/// Pixels that a back end keeps, wherever suits it.
class PixelBuffer {
 public:
  PixelBuffer(const PixelBuffer&) = delete;
  PixelBuffer& operator=(const PixelBuffer&) = delete;
  virtual ~PixelBuffer() = default;

  Size size() const { return size_; }
  Format format() const { return format_; }
  Box bounds() const { return Box::of(size_); }

 protected:
  PixelBuffer(Size size, Format format) : size_(size), format_(format) {}

 private:
  Size size_;
  Format format_;
};

/// The trapezoids of a request or of its stored shape.
struct TrapezoidList {
  std::span<const Trapezoid> trapezoids;
  const Extent* extent = nullptr;  ///< Theirs, if it is known.
};

/// One or more glyphs, with the cache that holds their coverage.
struct GlyphList {
  std::span<const PlacedGlyph> placed;
  std::span<const Glyph> by_id;
  Offset offset;  ///< The whole pixels of the request's `geometry_offset`.

  const Glyph& glyph(const PlacedGlyph& one) const {
    return by_id[static_cast<std::size_t>(one.id)];
  }
  /// Its pixels on the target.
  Box box_of(const PlacedGlyph& one) const { return Box::of(glyph(one).size, one.origin + offset); }
};

/// Where a job's coverage comes from. Code that tells the kinds apart uses `match`, so the compiler
/// finds each place that a new kind must touch.
using JobGeometry = std::variant<Everywhere, TrapezoidList, GlyphList>;

/// All of an operand's image with its kernel or blur applied, in argb32.
struct FilteredImage {
  std::unique_ptr<PixelBuffer> pixels;
  Offset corner;  ///< Where those start in the image.
};

/// A composite request that has passed every check, with its ids looked up.
struct Job {
  const Composite& request;
  PixelBuffer& target;
  Box area;  ///< Not empty, and inside both the target and the clip mask.
  const PixelBuffer* source = nullptr;
  const PixelBuffer* mask = nullptr;
  const PixelBuffer* clip = nullptr;
  JobGeometry geometry;
  const Cancellation* cancellation = nullptr;  ///< Outlives the target.
  /// Each spares the back end a filter, if it is not null.
  const FilteredImage* filtered_source = nullptr;
  const FilteredImage* filtered_mask = nullptr;
};

/// Where pixels live and are drawn. It trusts its arguments; `Context` checks them.
/// Threads may call it at once, as long as none touches a buffer that another is changing.
class Backend {
 public:
  virtual ~Backend() = default;

  /// As `--backend` spells it.
  virtual std::string_view name() const = 0;
  virtual Acceleration acceleration() const { return {}; }
  /// What a buffer counts against a memory quota.
  virtual std::uint64_t bytes_for(Size size, Format format) const {
    return footprint(size, format);
  }

  /// A transparent buffer, or a black one in xrgb32.
  virtual std::unique_ptr<PixelBuffer> create_buffer(Size size, Format format) = 0;

  /// Copies pixels in or out. They have the buffer's format and, placed at `origin`, lie inside it.
  virtual void write(PixelBuffer& buffer, Offset origin, const ImageView& pixels) = 0;
  virtual void read(const PixelBuffer& buffer, Offset origin, const MutableImageView& pixels) = 0;

  /// Operands are read as they were before the job, even if the target is one of them.
  /// Returns true if the drawing may still be under way, which no later call can tell but by its
  /// time.
  virtual bool composite(const Job& job) = 0;
  /// Waits for such drawing.
  virtual void finish(const PixelBuffer& buffer) = 0;
  /// Says that its caller turns from such drawing to another buffer.
  virtual void set_aside(const PixelBuffer& buffer) { finish(buffer); }
};

/// Sets the pixels of `area` to `color`.
void fill(Backend& backend, PixelBuffer& target, const Box& area, Premultiplied color);

/// Composites `source`, with its top left pixel at `origin`, where it overlaps `area`.
void blit(Backend& backend, PixelBuffer& target, const Box& area, Operator op,
          const PixelBuffer& source, Offset origin);

}  // namespace trapeze::compositor
