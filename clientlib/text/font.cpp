#include <trapeze/font.h>

#include "catalog.h"
#include "face.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <values/lifetime.h>

#include <cmath>

namespace trapeze {
namespace {

double checked_size(double size) {
  if (!(size >= 0 && std::isfinite(size)))
    throw Error(fmt::format("a font's size must be finite and not negative, not {}", size));
  text::check_size_limit(size);
  return size;
}

}  // namespace

Typeface::Typeface(const std::filesystem::path& file, int index)
    : face_(std::make_shared<const text::Face>(text::FontFile(file), index)) {}

Typeface Typeface::decode(std::span<const std::byte> file) {
  return Typeface(std::make_shared<const text::Face>(text::FontFile(file), 0));
}

const std::filesystem::path& Typeface::file() const {
  return face_->file().path();
}

std::size_t Typeface::file_size() const {
  return face_->file().bytes().size();
}

int Typeface::index() const {
  return face_->index();
}

const std::string& Typeface::family() const {
  return face_->family();
}

FontMetrics Typeface::metrics(double size) const {
  return face_->metrics(size);
}

const Path& Typeface::outline(std::uint32_t glyph) const {
  return face_->art(glyph).outline;
}

bool Typeface::is_colored(std::uint32_t glyph) const {
  return face_->art(glyph).is_colored();
}

FontSet::FontSet() {
  static const FontSet* const system = immortal(FontSet(FontSources{}));
  catalog_ = system->catalog_;
}

FontSet::FontSet(FontSources sources)
    : catalog_(std::make_shared<text::Catalog>(std::move(sources))) {}

FontSet FontSet::with(std::vector<FontFace> faces) const {
  FontSet larger = *this;
  larger.catalog_ = std::make_shared<text::Catalog>(*catalog_, std::move(faces));
  return larger;
}

Font::Font(std::string_view families, double size, const FontStyle& style, const FontSet& set)
    : size_(checked_size(size)) {
  if (style.weight < 1 || style.weight > 1000) {
    throw Error(fmt::format("a font's weight must be from 1 to 1000, not {}", style.weight));
  }
  if (style.stretch < 50 || style.stretch > 200) {
    throw Error(fmt::format("a font's stretch must be from 50 to 200, not {}", style.stretch));
  }
  chain_ = set.catalog_->chain(families, style);
}

Font Font::with_size(double size) const {
  Font resized = *this;
  resized.size_ = checked_size(size);
  return resized;
}

Font Font::fitted(FontFit fit) const {
  for (const auto& [tag, value] : fit.axes) {
    if (tag.size() != 4)
      throw Error(fmt::format("'{:.60}' is not the tag of an axis, such as wght", tag));
    if (!std::isfinite(value)) throw Error(fmt::format("the axis {} must be finite", tag));
  }
  Font result = *this;
  result.chain_ = std::make_shared<const text::FaceChain>(*chain_, std::move(fit));
  return result;
}

const Typeface& Font::typeface() const {
  return chain_->first();
}

bool Font::operator==(const Font& other) const {
  return size_ == other.size_ && (chain_ == other.chain_ || *chain_ == *other.chain_);
}

}  // namespace trapeze
