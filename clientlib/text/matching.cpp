#include "matching.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace trapeze::text {
namespace {

double number_of(const FcPattern* listing, const char* property, double otherwise) {
  FcPatternGetDouble(listing, property, 0, &otherwise);
  return otherwise;
}

const FcChar8* family_of(const FcPattern* listing) {
  FcChar8* name = nullptr;
  FcPatternGetString(listing, FC_FAMILY, 0, &name);
  return name != nullptr ? name : reinterpret_cast<const FcChar8*>("");
}

// Any value on the preferred side of the one wanted beats every value on the other.
std::pair<bool, double> distance(double value, double wanted, bool prefers_less) {
  return {prefers_less ? value > wanted : value < wanted, std::abs(value - wanted)};
}

int slant_distance(double slant, Slant wanted) {
  if (slant == FC_SLANT_ROMAN) return wanted == Slant::upright ? 0 : 3;
  return (slant == FC_SLANT_ITALIC) == (wanted == Slant::italic) ? 1 : 2;
}

auto distance(const FcPattern* listing, const FontStyle& wanted) {
  constexpr int kRegular = 400;
  constexpr int kMedium = 500;
  const double weight =
      std::round(FcWeightToOpenTypeDouble(number_of(listing, FC_WEIGHT, FC_WEIGHT_REGULAR)));
  // From regular to medium, the search goes up as far as medium before it goes down.
  const bool is_near = kRegular <= wanted.weight && wanted.weight <= weight && weight <= kMedium;
  return std::tuple(distance(number_of(listing, FC_WIDTH, FC_WIDTH_NORMAL), wanted.stretch,
                             wanted.stretch <= FC_WIDTH_NORMAL),
                    slant_distance(number_of(listing, FC_SLANT, FC_SLANT_ROMAN), wanted.slant),
                    !is_near, distance(weight, wanted.weight, wanted.weight <= kMedium));
}

}  // namespace

void order_first_family(std::span<FcPattern*> listings, const FontStyle& style) {
  if (listings.empty()) return;
  const FcChar8* family = family_of(listings.front());
  const auto others =
      std::stable_partition(listings.begin(), listings.end(), [&](const FcPattern* listing) {
        return FcStrCmpIgnoreCase(family_of(listing), family) == 0;
      });
  std::ranges::stable_sort(listings.begin(), others, {},
                           [&](const FcPattern* listing) { return distance(listing, style); });
}

}  // namespace trapeze::text
