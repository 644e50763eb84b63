#pragma once

#include <cstdint>

namespace trapeze {

/// Which points a path encloses.
enum class FillRule : std::uint8_t {
  nonzero,  ///< Those that it winds around.
  evenodd,  ///< Those that it winds around an odd number of times.
};

}  // namespace trapeze
