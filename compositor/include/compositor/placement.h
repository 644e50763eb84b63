#pragma once

#include <compositor/ramp.h>

#include <trapeze/operand.h>

#include <optional>

namespace trapeze::compositor {

/// Where the target's pixels fall in an image. For a filter, whole values are pixels' centres.
struct Placement {
  /// The most that `Quality::best` spreads its samples along each of the target's axes.
  static constexpr int kMostSpread = 32;
  /// The longest step in the image that `Quality::best` averages over, in pixels.
  static constexpr int kLongestStep = 256;

  static constexpr std::int64_t kUnitSlope = std::int64_t{1} << 32;

  Ramp u;
  Ramp v;
  Quality quality = Quality::fast;
  /// Where the image's top left pixel lies, if target pixels map to its pixels one to one.
  std::optional<Offset> origin;

  static Placement of(const Projection& to_content, Quality quality);
  /// Pixel for pixel, with the image's top left at `origin`.
  static Placement at(Offset origin);

  /// A ramp that overflowed is flat, even if the other one is not.
  bool has_perspective() const { return u.has_perspective || v.has_perspective; }
  /// Whether the image is neither scaled nor turned, though it may lie between pixels.
  bool only_moves() const {
    return !has_perspective() && u.form.per_x == kUnitSlope && u.form.per_y == 0 &&
           v.form.per_x == 0 && v.form.per_y == kUnitSlope;
  }

  /// The same for a copy of the image that starts at its pixel `corner`.
  Placement from(Offset corner) const;

  /// Holds the pixels of `area` in which an image of that size shows, if it does not extend.
  Box shows(Size image, const Box& area) const;

  /// Holds every pixel of `within`, a box of the extended image, that is read for `area`. Where
  /// the reading lies beyond `within`, it holds the nearest pixels.
  Box reads(const Box& area, const Box& within) const;
};

}  // namespace trapeze::compositor
