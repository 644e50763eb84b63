#pragma once

#include <trapeze/path.h>

#include <span>
#include <string>

namespace trapeze::print {

/// Font programs and their metrics count in thousandths of the em.
inline constexpr double kFontUnits = 1000;

/// A glyph at size 1, y down.
struct CffGlyph {
  Path outline;
  double advance = 0;
};

/// A CID-keyed font in the Compact Font Format, with each glyph's index as its CID. `bounds` is in
/// font units, y up.
std::string encode_cff(const std::string& name, std::span<const CffGlyph> glyphs,
                       const Rect& bounds);

}  // namespace trapeze::print
