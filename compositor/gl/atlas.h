#pragma once

#include <compositor/glyph.h>

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "gl/texture.h"

namespace trapeze::compositor::gl {

/// The glyphs that were drawn lately, on shelves in one texture, with a coverage in each channel.
class Atlas {
 public:
  explicit Atlas(Driver& driver);

  const Texture& texture() const { return texture_; }

  /// Where the glyph's corner is, once it is uploaded if need be. Nothing if there is no room.
  std::optional<Offset> place(const Glyph& glyph);
  /// Makes room. No drawing that uses the atlas may be waiting.
  void clear();

 private:
  std::optional<Offset> find_room(Size size);

  Texture texture_;
  std::unordered_map<std::uint64_t, Offset> places_;  ///< By `Glyph::serial`.
  std::vector<Box> shelves_;                          ///< The part of each that is free.
};

}  // namespace trapeze::compositor::gl
