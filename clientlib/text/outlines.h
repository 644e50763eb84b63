#pragma once

#include <trapeze/path.h>

#include <freetype/freetype.h>

namespace trapeze::text {

/// What stands in for a bold or an italic face that a family lacks.
struct Synthesis {
  bool is_thickened = false;
  bool is_slanted = false;

  friend auto operator<=>(const Synthesis&, const Synthesis&) = default;
};

/// The outline that FreeType has loaded, at size 1 and y down. It uses the slot up.
Path outline_in(FT_GlyphSlotRec& slot, double units_per_em, Synthesis synthesis = {});

}  // namespace trapeze::text
