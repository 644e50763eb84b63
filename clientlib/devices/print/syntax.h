#pragma once

#include "recording.h"

#include <initializer_list>
#include <string>

// Numbers, paths and clips in PDF's operators, which our PostScript defines for itself.

namespace trapeze::print {

/// As short as it can be, and with no exponent.
std::string number(double value, int decimals);
std::string numbers(std::initializer_list<double> values, int decimals);
/// A channel, from 0 to 1.
std::string fraction(std::uint8_t channel);
/// Red, green and blue.
std::string components(Color color);
/// The six numbers.
std::string matrix(const Transform& transform);

std::string concat(const Transform& transform);
/// Adds a rectangle to the path.
std::string rectangle(const Box& box);
/// Fills or strokes a command's figure with the present paint, or with a colour, whose alpha it
/// ignores.
std::string paint_figure(const Command& command);
std::string paint_figure(const Command& command, Color color);
/// Narrows the clip to a command's figure.
std::string clip_to_figure(const Command& command);

/// The area and the clip of a command, as far as paths can say them.
struct Clipping {
  /// `bounds` is clipped to already.
  Clipping(const Command& command, const Box& bounds);

  std::string operators;
  std::optional<Stencil> rest;  ///< A mask that is more than shapes.
};

/// Operators in which neighbours with the same clip share it.
class ClippedSequence {
 public:
  void add(const std::string& clip, std::string_view operators);
  std::string finish() &&;

 private:
  std::string text_;
  std::string clip_;
};

}  // namespace trapeze::print
