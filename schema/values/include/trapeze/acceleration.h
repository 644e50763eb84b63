#pragma once

#include <cstdint>
#include <string>

namespace trapeze {

/// What draws for a device. Precise mode gives the same bytes whatever this says.
struct Acceleration {
  std::string backend = "cpu";  ///< As `--backend` spells it.
  std::string driver;           ///< OpenGL's renderer and version; empty on the CPU.
  bool hardware = false;        ///< Whether that driver has a GPU.
  /// Of a surface that stays with the driver. The CPU draws the requests that use a larger one.
  int largest_side = 0;
  bool imprecise_differs = false;  ///< Whether imprecise mode may give other bytes than precise.

  friend bool operator==(const Acceleration&, const Acceleration&) = default;
};

/// Totals since an OpenGL back end was made.
struct GlCounters {
  std::uint64_t fallbacks = 0;  ///< Requests that the CPU drew.
  std::uint64_t draw_calls = 0;
  std::uint64_t bytes_uploaded = 0;
  std::uint64_t bytes_read_back = 0;
};

}  // namespace trapeze
