#pragma once

#include "recording.h"

#include <optional>
#include <string>
#include <vector>

namespace trapeze::print {

/// A linear or radial gradient as PDF and PostScript have them: one run of stops, never repeated.
class Gradient {
 public:
  /// The one that looks like `operand` inside `box`, if there is one.
  static std::optional<Gradient> of(const Operand& operand, const Box& box);

  /// From its own space to the target's pixels.
  const Transform& placement() const { return placement_; }
  /// The alpha of its stops, if they all have the same.
  std::optional<std::uint8_t> uniform_alpha() const;
  /// Shading dictionaries of its straight colours, and of its alpha as grey.
  std::string colors() const;
  std::string alphas() const;

 private:
  bool unroll(std::span<const Stop> stops, Extend extend, const Rect& seen);
  std::optional<Point> offsets_in(const Rect& seen) const;
  std::string shading(std::string_view space, std::string (*spell)(Color)) const;

  bool is_radial_ = false;
  bool pads_ = false;
  Circle start_;
  Circle end_;
  std::vector<Stop> stops_;  ///< Rising strictly, from 0 to 1.
  double domain_start_ = 0;  ///< The offset of `start_` among them.
  Transform placement_;
};

}  // namespace trapeze::print
