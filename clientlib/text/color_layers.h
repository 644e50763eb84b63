#pragma once

#include "glyph_art.h"

#include <freetype/freetype.h>
#include <hb.h>

#include <string_view>

namespace trapeze::text {

/// The layers that a font's COLR table, of version 0 or 1, gives a glyph in its first palette.
/// Both handles are of one font, which messages call `name`. Throws an `Error` past the limits.
ColorLayer::Stack load_color_layers(FT_Face loader, hb_face_t* face, std::string_view name,
                                    std::uint32_t glyph);

}  // namespace trapeze::text
