// A request once it has been checked and planned. Pricing, damage and the back ends all take this,
// and none of them works out again where an image lies or which pixels can change.
#pragma once

#include <compositor/cancellation.h>
#include <compositor/extent.h>
#include <compositor/glyph.h>
#include <compositor/placement.h>
#include <trapeze/composite.h>
#include <trapeze/format.h>
#include <values/match.h>
#include <values/outline.h>

#include <array>
#include <memory>
#include <optional>
#include <span>

namespace trapeze::compositor {

class Samples;

/// Pixels that a back end keeps, wherever suits it.
class PixelBuffer {
 public:
  PixelBuffer(const PixelBuffer&) = delete;
  PixelBuffer& operator=(const PixelBuffer&) = delete;
  virtual ~PixelBuffer() = default;

  Size size() const { return size_; }
  Format format() const { return format_; }
  Box bounds() const { return Box::of(size_); }
  /// Null unless it is seamless.
  Samples* samples() const { return samples_; }

 protected:
  PixelBuffer(Size size, Format format) : size_(size), format_(format) {}
  Samples* samples_ = nullptr;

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
  Offset offset;                ///< The whole pixels of the request's `geometry_offset`.
  Box ink;                      ///< Around all of them, on the target.
  bool has_components = false;  ///< Whether any of them has.

  const Glyph& glyph(const PlacedGlyph& one) const {
    return by_id[static_cast<std::size_t>(one.id)];
  }
  /// Its pixels on the target.
  Box box_of(const PlacedGlyph& one) const { return Box::of(glyph(one).size, one.origin + offset); }
  /// Around those that have a pixel in `area`.
  Box ink_meeting(const Box& area) const;
};

/// Where a job's coverage comes from. Code that tells the kinds apart uses `match`, so the compiler
/// finds each place that a new kind must touch.
using JobGeometry = std::variant<Everywhere, TrapezoidList, Outline, GlyphList>;

/// All of an operand's image with its kernel or blur applied, in argb32.
struct FilteredImage {
  std::unique_ptr<PixelBuffer> pixels;
  Offset corner;  ///< Where those start in the image.
};

/// An image that a job reads.
struct PlacedImage {
  PlacedImage(const PixelBuffer& image, const Projection& to_content, Quality quality)
      : pixels(&image), placement(Placement::of(to_content, quality)) {}
  /// Pixel for pixel.
  PlacedImage(const PixelBuffer& image, Offset origin)
      : pixels(&image), placement(Placement::at(origin)) {}

  const PixelBuffer* pixels;
  Placement placement;
  const FilteredImage* filtered = nullptr;  ///< Spares the back end a filter, if it is not null.
};

/// The surfaces that a request's operands and clip name, where they name one.
struct JobImages {
  const PixelBuffer* source = nullptr;
  const PixelBuffer* mask = nullptr;
  const PixelBuffer* clip = nullptr;
};

/// The samples of a seamless surface that lies under a target pixel for pixel, or of none.
struct PlacedSamples {
  const Samples* samples = nullptr;
  Offset origin;
};

struct Job {
  /// Plans a request that has passed every check, for the pixels of `within`.
  Job(const Composite& checked, PixelBuffer& onto, const Box& within,
      const JobGeometry& coverage = {}, const JobImages& images = {});
  /// The same plan for a copy of its request.
  Job(const Job& other, const Composite& copy);

  /// `area`, narrowed to the job's trapezoids too. That takes a pass over them, which drawing on
  /// the CPU has no need of.
  Box affected_area() const;
  /// Makes that the area, so that no one needs the pass again.
  void narrow_to_trapezoids();

  /// For a seamless target: whether the geometry covers samples, and not whole pixels by a weight.
  bool covers_samples() const;
  /// Whether all of the area becomes one colour, whatever it held.
  bool is_flat_fill() const;
  /// For a seamless target: those of the source and of the clip, where they are read one by one.
  std::array<PlacedSamples, 2> input_samples() const;

  const Composite& request;
  PixelBuffer& target;
  Box area;         ///< Inside the target and the clip mask. No pixel outside it can change.
  bool is_bounded;  ///< Whether pixels with no coverage or no mask stay as they are.
  bool is_narrowed = false;
  /// Whether its images belong to one caller, who changes and frees them only through the back end.
  bool owns_images = false;
  JobGeometry geometry;
  std::optional<PlacedImage> source;
  std::optional<PlacedImage> mask;
  std::optional<PlacedImage> clip;
  const Cancellation* cancellation = nullptr;  ///< Outlives the target.
};

}  // namespace trapeze::compositor
