#include "keyframes.h"

#include "values.h"
#include "variables.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze::svg {
namespace {

// Those of an animation's properties that decide how it ends, in the order of `kLonghands`.
enum Part : std::uint8_t { kName, kCount, kDirection, kFillMode, kPlayState, kParts };

struct Longhand {
  std::string_view property;
  std::string_view initial;
};

constexpr std::array<Longhand, kParts> kLonghands{{{"animation-name", "none"},
                                                   {"animation-iteration-count", "1"},
                                                   {"animation-direction", "normal"},
                                                   {"animation-fill-mode", "none"},
                                                   {"animation-play-state", "running"}}};

/// For each part, its values for the element's animations. A short list repeats.
using Animations = std::array<std::vector<std::string_view>, kParts>;

bool is_any_of(std::string_view word, std::initializer_list<std::string_view> keywords) {
  return std::ranges::any_of(keywords, [&](std::string_view it) { return is_keyword(word, it); });
}

std::string_view unquoted(std::string_view name) {
  return take_string(name).value_or(name);
}

// The part that a word of the shorthand sets. Nothing for a time, an easing or `none`.
std::optional<Part> part_of(std::string_view word) {
  if (is_keyword(word, "infinite") || read_all(word, read_number)) return kCount;
  if (is_any_of(word, {"normal", "reverse", "alternate", "alternate-reverse"})) return kDirection;
  if (is_any_of(word, {"forwards", "backwards", "both"})) return kFillMode;
  if (is_any_of(word, {"running", "paused"})) return kPlayState;
  const bool is_timing = Scanner(word).number() || word.ends_with(')') ||
                         is_any_of(word, {"none", "linear", "ease", "ease-in", "ease-out",
                                          "ease-in-out", "step-start", "step-end"});
  return is_timing ? std::nullopt : std::optional(kName);
}

Animations read_shorthand(std::string_view list) {
  Animations all;
  do {
    for (int part = 0; part < kParts; ++part) all[part].push_back(kLonghands[part].initial);
    for (std::string_view words = take_until(list, ","); !words.empty(); words = trimmed(words)) {
      const std::string_view word = take_until(words, kSpaces);
      if (const auto part = part_of(word)) all[*part].back() = word;
    }
  } while (take(list, ","));
  return all;
}

std::shared_ptr<const Variables> variables_in_place(const Element* element, Document& document) {
  if (element == nullptr) return {};
  document.charge_style(*element, 0, sizeof(Declaration) * (1 + element->declarations.size()));
  return variables_of(*element, variables_in_place(element->parent, document));
}

Animations animations_of(const Element& element, Document& document) {
  Animations all = read_shorthand("none");
  for (auto [property, value] : element.declarations) {
    if (!is_keyword(property.substr(0, 9), "animation")) continue;
    if (value.find("var(") != value.npos) {
      const auto variables = variables_in_place(&element, document);
      // A variable that is missing leaves the property unset.
      value = substitute(value, variables.get(), element, document).value_or("none");
    }
    document.charge_style(element, 0, value.size() * kParts);
    if (is_keyword(property, "animation")) all = read_shorthand(value);
    for (int part = 0; part < kParts; ++part) {
      if (!is_keyword(property, kLonghands[part].property)) continue;
      all[part].clear();
      do {
        all[part].push_back(take_until(value, ","));
      } while (take(value, ","));
    }
  }
  return all;
}

/// An attribute may have such a transform, but browsers drop it from CSS.
bool has_angle_without_unit(const Declaration& declaration) {
  if (!is_keyword(declaration.property, "transform")) return false;
  for (std::string_view rest = declaration.value; !rest.empty();) {
    Scanner call(rest);
    rest.remove_prefix(std::min(rest.find(')'), rest.size() - 1) + 1);
    const std::string_view name = call.word();
    if ((name == "rotate" || name.starts_with("skew")) && call.take('(') &&
        call.number().value_or(0) != 0 && call.unit().empty()) {
      return true;
    }
  }
  return false;
}

}  // namespace

void Keyframes::add(const Element& where, std::string_view name, std::string_view body) {
  document_.charge_style(where, 0, std::ranges::count(body, ':') * sizeof(Declaration));
  Ends& ends = by_name_[unquoted(trimmed(name))] = {};
  while (auto frame = take_statement(body)) {
    bool is_first = false;
    bool is_last = false;
    do {
      const std::string_view offset = take_until(frame->head, ",");
      const auto share = read_all(offset, read_fraction);
      is_first |= is_keyword(offset, "from") || share == 0.0;
      is_last |= is_keyword(offset, "to") || share == 1.0;
    } while (take(frame->head, ","));
    for (const Declaration& declaration : parse_block(frame->body).normal) {
      if (has_angle_without_unit(declaration)) {
        document_.warn_invalid(where, declaration);
        continue;
      }
      if (is_first) ends.first.push_back(declaration);
      if (is_last) ends.last.push_back(declaration);
    }
  }
}

std::vector<Declaration> Keyframes::held_by(const Element& element) const {
  std::vector<Declaration> held;
  if (by_name_.empty()) return held;
  const Animations all = animations_of(element, document_);
  for (std::size_t i = 0; i < all[kName].size(); ++i) {
    const auto value = [&](Part part) { return all[part][i % all[part].size()]; };
    const auto found = by_name_.find(unquoted(value(kName)));
    if (found == by_name_.end()) continue;

    const std::optional<double> count = read_all(value(kCount), read_number);
    const bool ends = count && !is_keyword(value(kPlayState), "paused");
    if (ends && !is_any_of(value(kFillMode), {"forwards", "both"})) continue;
    if (!ends || *count < 1 || *count != std::floor(*count)) {
      document_.warn(element, "animation",
                     fmt::format("the animation '{:.60}' {}, and is left out", found->first,
                                 ends ? "ends between keyframes" : "never ends"));
      continue;
    }
    const std::string direction = lowered(value(kDirection));
    const bool has_turned = direction.starts_with("alternate") && std::fmod(*count, 2) == 0;
    const Ends& frames = found->second;
    const auto& frame = direction.ends_with("reverse") == has_turned ? frames.last : frames.first;
    document_.charge_style(element, 0, frame.size() * sizeof(Declaration));
    held.insert(held.end(), frame.begin(), frame.end());
  }
  return held;
}

}  // namespace trapeze::svg
