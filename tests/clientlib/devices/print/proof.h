#pragma once

#include <trapeze/image.h>

#include <array>
#include <string>

#include "support/process.h"

namespace trapeze::test {

/// An outside program that draws one of our formats.
struct Viewer {
  std::string_view name;
  std::string_view extension;
};
inline constexpr Viewer kPoppler{"poppler", ".pdf"};
inline constexpr Viewer kGhostscript{"ghostscript", ".pdf"};
inline constexpr Viewer kPostScript{"ghostscript", ".ps"};
inline constexpr std::array kViewers{kPoppler, kGhostscript, kPostScript};

/// What a program prints. Throws if it fails or complains.
std::string output_of(const Command& command);

/// A page at 96 pixels to the inch, each the mean of 4 x 4 that the viewer draws.
Image proof(const Viewer& viewer, const std::string& file, int page = 1);

/// The share of pixels in which a proof and a picture on white paper differ by more than
/// antialiasing can: by over 16 levels from the range of the other's 3 x 3 pixels there.
double mismatch(const Image& proof, const Image& picture);

}  // namespace trapeze::test
