#include "font_faces.h"

#include "svg/limits/text.h"
#include "svg/parse/css.h"
#include "svg/parse/url.h"
#include "svg/style/font_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace trapeze::svg {
namespace {

using UnicodeRanges = std::vector<std::pair<char32_t, char32_t>>;

/// Empty if the rule has none, or leaves the choice to the font.
std::string_view descriptor(const FontRule& rule, std::string_view name) {
  std::string_view found;
  for (const auto& [property, value] : rule.descriptors) {
    if (is_keyword(property, name)) found = value;
  }
  return is_keyword(found, "auto") ? "" : found;
}

std::string_view unquoted(std::string_view name) {
  return take_string(name).value_or(name);
}

bool names_family(std::string_view families, std::string_view family) {
  do {
    if (is_keyword(unquoted(take_until(families, ",")), family)) return true;
  } while (take(families, ","));
  return false;
}

// One value, or two.
template <auto kRead>
std::optional<std::pair<int, int>> read_range(Scanner& scanner) {
  const std::optional<int> first = kRead(scanner, 0);
  if (!first) return {};
  return std::pair(*first, kRead(scanner, 0).value_or(*first));
}

// A `?` is any digit, of which `wild` is the one to take.
std::optional<char32_t> read_code(std::string digits, char wild) {
  std::ranges::replace(digits, '?', wild);
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), code, 16);
  return error == std::errc() && *end == '\0' ? std::optional<char32_t>(code) : std::nullopt;
}

std::optional<UnicodeRanges> read_unicode_ranges(Scanner& scanner) {
  std::string_view list = std::exchange(scanner, Scanner("")).rest();
  UnicodeRanges ranges;
  do {
    std::string_view range = take_until(list, ",");
    if (!take(range, "U+") && !take(range, "u+")) return {};
    const std::string_view start = take_until(range, "-");
    const auto first = read_code(std::string(start), '0');
    const auto last = read_code(std::string(take(range, "-") ? range : start), 'F');
    if (!first || !last || ranges.size() == limits::kUnicodeRanges) return {};
    ranges.emplace_back(*first, *last);
  } while (take(list, ","));
  return ranges;
}

std::optional<Slant> read_declared_slant(Scanner& scanner) {
  const auto slant = read_font_slant(scanner);
  read_angle(scanner);  // The end of a range of angles.
  return slant;
}

}  // namespace

const FontSet& FontFaces::set_for(const File& file, std::string_view families) {
  FontSet& set = sets_.try_emplace(&file, document_.options().fonts).first->second;
  std::vector<FontFace> faces;
  for (const FontRule& rule : file.font_rules) {
    const std::string_view family = unquoted(descriptor(rule, "font-family"));
    document_.charge_style(*rule.where, 0, rule.descriptors.size() + families.size() / 8);
    if (!names_family(families, family) || !tried_.insert(&rule).second) continue;
    if (std::optional<FontFace> face = read(rule, family)) faces.push_back(std::move(*face));
  }
  if (!faces.empty()) set = set.with(std::move(faces));
  return set;
}

std::optional<FontFace> FontFaces::read(const FontRule& rule, std::string_view family) {
  const std::optional<Typeface> typeface = read_source(rule, descriptor(rule, "src"));
  if (!typeface) return {};
  if ((bytes_ += typeface->file_size()) > limits::kFontBytes) {
    document_.fail(*rule.where, fmt::format("the fonts have more than the limit of {} MiB",
                                            limits::kFontBytes >> 20));
  }
  const auto get = [&](std::string_view name, const auto& reader) {
    const std::string_view text = descriptor(rule, name);
    auto value = text.empty() ? std::nullopt : read_all(text, reader);
    if (!text.empty() && !value) document_.warn_invalid(*rule.where, {name, text});
    return value;
  };
  for (const char* name : {"size-adjust", "ascent-override", "descent-override",
                           "font-feature-settings", "font-variation-settings"}) {
    const std::string_view text = descriptor(rule, name);
    if (!text.empty() && !is_keyword(text, "normal"))
      document_.warn_unsupported(*rule.where, fmt::format("{} in @font-face", name));
  }
  return FontFace{std::string(family),
                  *typeface,
                  get("font-style", read_declared_slant).value_or(Slant::upright),
                  get("font-weight", read_range<read_font_weight>),
                  get("font-stretch", read_range<read_font_stretch>),
                  get("unicode-range", read_unicode_ranges).value_or(UnicodeRanges{})};
}

// The first that can be read. If none can, the warning is about the last. `local()` is passed over,
// and a family with no other source is then looked for among the user's fonts.
std::optional<Typeface> FontFaces::read_source(const FontRule& rule, std::string_view sources) {
  const Element& where = *rule.where;
  std::string_view last;
  std::string cause;
  do {
    Scanner source(take_until(sources, ","));
    const std::optional<std::string_view> url = read_url(source);
    if (!url) continue;
    try {
      document_.charge(where, Cost{limits::kElementBytes});
      const std::string location = document_.locate(where, under_base(*url, rule.base));
      const std::string file = document_.load(where, location).bytes;
      return Typeface::decode(std::as_bytes(std::span(file)));
    } catch (const Refusal&) {
      throw;
    } catch (const Error& error) {
      last = *url;
      cause = error.what();
    }
  } while (take(sources, ","));
  if (!cause.empty()) document_.warn_unread(where, last, cause);
  return {};
}

}  // namespace trapeze::svg
