#include "gl/atlas.h"

#include <algorithm>
#include <cstring>

namespace trapeze::compositor::gl {
namespace {

constexpr int kSide = 2048;
// Glyphs of nearly the same height share a shelf.
constexpr int kShelfStep = 8;

}  // namespace

Atlas::Atlas(Driver& driver) : texture_(driver, {kSide, kSide}) {}

std::optional<Offset> Atlas::place(const Glyph& glyph) {
  if (const auto found = places_.find(glyph.serial); found != places_.end()) return found->second;
  const std::optional<Offset> corner = find_room(glyph.size);
  if (!corner) return std::nullopt;

  std::vector<std::uint8_t> channels;
  for (int y = 0; y < glyph.size.height; ++y) {
    const std::uint8_t* row = &glyph.bytes[static_cast<std::size_t>(y) * glyph.stride];
    for (int i = 0; i < 4 * glyph.size.width; ++i) {
      channels.push_back(row[glyph.has_components ? i : i / 4]);
    }
  }
  texture_.write_texels(Box::of(glyph.size, *corner), channels.data());
  return places_[glyph.serial] = *corner;
}

void Atlas::clear() {
  places_.clear();
  shelves_.clear();
}

std::optional<Offset> Atlas::find_room(Size size) {
  const int height = (size.height + kShelfStep - 1) / kShelfStep * kShelfStep;
  auto shelf = std::ranges::find_if(shelves_, [&](const Box& free) {
    return free.height() == height && free.width() >= size.width;
  });
  if (shelf == shelves_.end()) {
    const int top = shelves_.empty() ? 0 : shelves_.back().bottom;
    if (top + height > kSide) return std::nullopt;
    shelf = shelves_.insert(shelf, {0, top, kSide, top + height});
  }
  const Offset corner = shelf->origin();
  shelf->left += size.width;
  return corner;
}

}  // namespace trapeze::compositor::gl
