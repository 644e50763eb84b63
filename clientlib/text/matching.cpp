#include "matching.h"

#include "face.h"

#include <algorithm>
#include <tuple>

namespace trapeze::text {
namespace {

constexpr int kRegular = 400;
constexpr int kMedium = 500;
constexpr int kSemibold = 600;
constexpr int kNormalWidth = 100;
constexpr double kObliqueDegrees = 14;

// Any value on the preferred side of the one wanted beats every value on the other.
std::pair<bool, int> distance(int value, int wanted, bool prefers_less) {
  return {prefers_less ? value > wanted : value < wanted, std::abs(value - wanted)};
}

int distance(Slant slant, Slant wanted) {
  if (slant == Slant::upright) return wanted == Slant::upright ? 0 : 3;
  return (slant == Slant::italic) == (wanted == Slant::italic) ? 1 : 2;
}

auto distance(const FontStyle& style, const FontStyle& wanted) {
  // From regular to medium, the search goes up as far as medium before it goes down.
  const bool is_near =
      kRegular <= wanted.weight && wanted.weight <= style.weight && style.weight <= kMedium;
  return std::tuple(distance(style.stretch, wanted.stretch, wanted.stretch <= kNormalWidth),
                    distance(style.slant, wanted.slant), !is_near,
                    distance(style.weight, wanted.weight, wanted.weight <= kMedium));
}

}  // namespace

std::size_t order_by_style(std::span<std::shared_ptr<const Candidate>> family,
                           const FontStyle& style) {
  const auto rank = [&](const auto& member) { return distance(member->style_near(style), style); };
  std::ranges::stable_sort(family, {}, rank);
  return std::ranges::count_if(family,
                               [&](const auto& member) { return rank(member) == rank(family[0]); });
}

Typeface fit_to_style(const Candidate& candidate, const FontStyle& style, const FontFit& fit) {
  const Typeface& plain = *candidate.open();
  const Face& face = Face::of(plain);
  const FontStyle own = candidate.style_near(style);
  const FontFace* declared = candidate.declaration();
  const auto has_axis = [&](const char* tag) {
    return std::ranges::count(face.axes(), hb_tag_from_string(tag, -1),
                              &hb_ot_var_axis_info_t::tag) > 0;
  };
  const bool lacks_weight = style.weight >= kSemibold && own.weight < kSemibold && !face.is_bold();
  const bool lacks_slant = style.slant != Slant::upright && !face.is_italic();

  std::map<std::string, double> values = fit.axes;
  values.emplace("wght", declared != nullptr && declared->weights ? own.weight : style.weight);
  values.emplace("wdth", declared != nullptr && declared->stretches ? own.stretch : style.stretch);
  if (lacks_slant)
    has_axis("ital") ? values.emplace("ital", 1) : values.emplace("slnt", -kObliqueDegrees);

  Variation variation{.synthesis = {fit.thickens && lacks_weight && !has_axis("wght"),
                                    fit.slants && lacks_slant && own.slant == Slant::upright &&
                                        !has_axis("ital") && !has_axis("slnt")}};
  bool differs = variation.synthesis != Synthesis{};
  for (const hb_ot_var_axis_info_t& axis : face.axes()) {
    std::string tag(4, ' ');
    hb_tag_to_string(axis.tag, tag.data());
    const double value = values.emplace(tag, axis.default_value).first->second;
    variation.coordinates.push_back(
        static_cast<float>(std::clamp<double>(value, axis.min_value, axis.max_value)));
    differs = differs || variation.coordinates.back() != axis.default_value;
  }
  return differs ? face.varied(variation) : plain;
}

}  // namespace trapeze::text
