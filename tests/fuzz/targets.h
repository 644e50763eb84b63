#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string_view>

namespace trapeze::fuzz {

using Bytes = std::span<const std::uint8_t>;

// Each target takes any bytes, and returns whether the product accepted them. It throws only if the
// product is at fault.

/// The bytes are what an application sends to the daemon.
bool stream(Bytes input);
/// The bytes choose requests, most of them valid. Scalar and vector code must draw the same.
bool requests(Bytes input);
/// The bytes are a script, an SVG document, path data, an image file or a font.
bool script(Bytes input);
bool svg(Bytes input);
bool path(Bytes input);
bool image(Bytes input);
bool font(Bytes input);
/// The bytes choose a polygon, which must fill as the reference does, or curves and a pen, whose
/// trapezoids must not overlap.
bool tessellator(Bytes input);
/// The bytes choose trapezoids anywhere in 16.16, which must cover what the reference says.
bool rasterizer(Bytes input);
/// The bytes choose a seamless drawing, which must equal the mean of a picture for each sample.
bool seamless(Bytes input);

struct Target {
  std::string_view name;
  bool (*run)(Bytes);
};
inline constexpr std::array kTargets{Target{"stream", stream},
                                     Target{"requests", requests},
                                     Target{"script", script},
                                     Target{"svg", svg},
                                     Target{"path", path},
                                     Target{"image", image},
                                     Target{"font", font},
                                     Target{"tessellator", tessellator},
                                     Target{"rasterizer", rasterizer},
                                     Target{"seamless", seamless}};

inline void require(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(claim);
}

}  // namespace trapeze::fuzz
