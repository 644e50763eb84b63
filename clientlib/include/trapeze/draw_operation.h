#pragma once

#include <trapeze/api.h>
#include <trapeze/color.h>
#include <trapeze/operator.h>

#include <cstdint>
#include <functional>
#include <optional>

namespace trapeze {

/// One channel of a source's pixel and of the pixel that it is drawn on, from 0 to 1. Colours are
/// premultiplied, as surfaces hold them.
struct Channel {
  enum class Name : std::uint8_t { red, green, blue, alpha };

  Name name = Name::alpha;
  double source = 0;
  double dest = 0;
  double source_alpha = 0;
  double dest_alpha = 0;
  /// What the result is at its brightest, and is clamped to: for a colour the pixel's new alpha,
  /// and for alpha 1.
  double full = 1;

  /// The two with no alpha multiplied in. Alpha itself is as it was.
  double straight_source() const { return straight(source, source_alpha); }
  double straight_dest() const { return straight(dest, dest_alpha); }

 private:
  double straight(double value, double alpha) const {
    return name == Name::alpha ? value : alpha > 0 ? value / alpha : 0;
  }
};

/// A formula for one channel, for `Canvas::set_operation`. Its result blends into the target by
/// coverage, so it changes nothing outside a shape.
///
/// Where colour and alpha both follow one `Operator`, the device draws it. Any other runs in the
/// application, which reads the pixels back for each drawing call.
class TRAPEZE_API DrawOperation {
 public:
  /// A formula of your own.
  explicit DrawOperation(std::function<double(const Channel&)> combine);

  // In what follows, s and d are the two channels, and a is the source's alpha.

  /// `s`: `Operator::src`.
  static DrawOperation source();
  /// `d`: `Operator::dst`.
  static DrawOperation destination();
  /// `0`: `Operator::clear`.
  static DrawOperation zero();
  /// `s + d`: `Operator::add`. With premultiplied colour, that also is to accumulate.
  static DrawOperation add();
  static DrawOperation accumulate() { return add(); }
  /// `s + d (1 - a)`: `Operator::over`, for the same reason under both names.
  static DrawOperation blend();
  static DrawOperation blend_premultiplied() { return blend(); }
  /// Whatever is cheapest beside the other operation.
  static DrawOperation dont_care();

  /// `s d`: the target in coloured light.
  static DrawOperation modulate();
  /// `s + straight(s) d (1 - a)`: the target through coloured glass.
  static DrawOperation glass();
  /// `straight(s)` where `a` is above a half, and elsewhere `d`.
  static DrawOperation mask();
  /// One minus the straight channel.
  static DrawOperation invert_source();
  static DrawOperation invert_destination();
  /// That straight value, from 0 to 1.
  static DrawOperation constant(double value);
  static DrawOperation one() { return constant(1); }
  /// `s share + d (1 - share)`.
  static DrawOperation blend_constant_alpha(double share);
  /// `color a + d (1 - a)`: the source's shape in another colour.
  static DrawOperation blend_constant_color(Color color);

  double combine(const Channel& channel) const { return combine_(channel); }

  /// The operator that does what these two do together, if there is one.
  friend TRAPEZE_API std::optional<Operator> as_operator(const DrawOperation& color,
                                                         const DrawOperation& alpha);

 private:
  TRAPEZE_LOCAL DrawOperation(Operator op, std::function<double(const Channel&)> combine);

  std::function<double(const Channel&)> combine_;
  std::optional<Operator> operator_;
  bool cares_ = true;
};

}  // namespace trapeze
