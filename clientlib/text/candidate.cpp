#include "candidate.h"

#include "clusters.h"
#include "face.h"

#include <trapeze/error.h>

#include <algorithm>
#include <cmath>

namespace trapeze::text {
namespace {

std::string_view string_of(const FcPattern* listing, const char* property) {
  FcChar8* value = nullptr;
  if (FcPatternGetString(listing, property, 0, &value) != FcResultMatch) return {};
  return reinterpret_cast<const char*>(value);
}

bool flag_of(const FcPattern* listing, const char* property) {
  FcBool value = FcFalse;
  return FcPatternGetBool(listing, property, 0, &value) == FcResultMatch && value == FcTrue;
}

double number_of(const FcPattern* listing, const char* property, double otherwise) {
  FcPatternGetDouble(listing, property, 0, &otherwise);
  return otherwise;
}

int nearest_in(const std::optional<std::pair<int, int>>& range, int wanted, int normal) {
  if (!range) return normal;
  const auto [least, most] = std::minmax(range->first, range->second);
  return std::clamp(wanted, least, most);
}

}  // namespace

Candidate::Candidate(FcPattern* listing)
    : listing_(listing), has_color_(flag_of(listing, FC_COLOR)) {
  FcPatternReference(listing);
  FcPatternGetCharSet(listing, FC_CHARSET, 0, &characters_);
}

Candidate::Candidate(FontFace declared)
    : declared_(std::move(declared)), has_color_(Face::of(declared_->typeface).has_color()) {}

bool Candidate::is_supported(const FcPattern* listing) {
  const std::string_view format = string_of(listing, FC_FONTFORMAT);
  // A variable font is listed once as a whole, and again for each of its named instances.
  return (format == "TrueType" || format == "CFF") && !flag_of(listing, FC_VARIABLE);
}

FontStyle Candidate::style_near(const FontStyle& wanted) const {
  if (declared_) {
    return {nearest_in(declared_->weights, wanted.weight, FontStyle{}.weight), declared_->slant,
            nearest_in(declared_->stretches, wanted.stretch, FontStyle{}.stretch)};
  }
  const FcPattern* listing = listing_.get();
  const double weight = FcWeightToOpenTypeDouble(number_of(listing, FC_WEIGHT, FC_WEIGHT_REGULAR));
  const double slant = number_of(listing, FC_SLANT, FC_SLANT_ROMAN);
  return {static_cast<int>(std::lround(weight)),
          slant == FC_SLANT_ROMAN    ? Slant::upright
          : slant == FC_SLANT_ITALIC ? Slant::italic
                                     : Slant::oblique,
          static_cast<int>(std::lround(number_of(listing, FC_WIDTH, FC_WIDTH_NORMAL)))};
}

bool Candidate::serves(char32_t character) const {
  return !declared_ || declared_->characters.empty() ||
         std::ranges::any_of(declared_->characters, [&](const auto& range) {
           return range.first <= character && character <= range.second;
         });
}

bool Candidate::has(char32_t character) const {
  if (!declared_) return FcCharSetHasChar(characters_, character) == FcTrue;
  hb_codepoint_t glyph = 0;
  return hb_font_get_nominal_glyph(Face::of(declared_->typeface).shaper(), character, &glyph) !=
             0 &&
         serves(character);
}

// HarfBuzz composes marks with their base in the same way, one at a time.
bool Candidate::covers(std::u32string_view cluster) const {
  if (cluster.empty()) return true;
  hb_codepoint_t base = cluster.front();
  for (const char32_t next : cluster.substr(1)) {
    hb_codepoint_t both = 0;
    if (hb_unicode_compose(hb_unicode_funcs_get_default(), base, next, &both) != 0 && has(both)) {
      base = both;
    } else if (!has(next) && !is_ignorable(next)) {
      return false;
    }
  }
  return has(base) || is_ignorable(base);
}

const Typeface* Candidate::open() const {
  if (declared_) return &declared_->typeface;
  std::call_once(opened_, [&] {
    int index = 0;
    FcPatternGetInteger(listing_.get(), FC_INDEX, 0, &index);
    try {
      typeface_.emplace(string_of(listing_.get(), FC_FILE), index);
    } catch (const Error&) {
      // One bad file among the fonts must not stop all text. The next in the chain stands in.
    }
  });
  return typeface_ ? &*typeface_ : nullptr;
}

}  // namespace trapeze::text
