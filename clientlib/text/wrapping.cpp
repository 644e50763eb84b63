#include "wrapping.h"

#include <cmath>

namespace trapeze::text {
namespace {

/// The first grapheme that surely does not fit, or `limit`.
std::size_t reach_of(const LineSetter& setter, std::size_t begin, std::size_t limit, double width) {
  double x = 0;
  for (std::size_t i = begin; i < limit; ++i) {
    x = setter.estimate(x, i);
    const TextSpan& span = setter.characters().spans[setter.span_of(i)];
    const double error = span.font.size() / 4 + std::abs(span.options.letter_spacing);
    if (x > width + error && !setter.graphemes()[i].hangs()) return i;
  }
  return limit;
}

/// The longest line that fits, of those that `line_to` offers for each end up to `reach`.
std::optional<SetLine> longest_fit(std::size_t begin, std::size_t reach, double width,
                                   const auto& line_to) {
  // Only a pile of graphemes with no width needs more, and shaping for each would be quadratic.
  constexpr int kMostTries = 16;
  // Sums in different orders differ by this much, yet a line must fit the width that it reports.
  constexpr double kRounding = 1 + 1e-12;
  int tries = 0;
  for (std::size_t end = reach; end > begin; --end) {
    std::optional<SetLine> line = line_to(end);
    if (line && (line->width <= width * kRounding || ++tries == kMostTries)) return line;
  }
  return std::nullopt;
}

}  // namespace

Suffix suffix_like(const LineSetter& setter, std::size_t grapheme, std::string utf8,
                   bool ends_word) {
  const std::uint32_t span = setter.span_of(grapheme);
  const TextSpan& style = setter.characters().spans[span];
  return {Text(std::move(utf8), style.font, style.options), span, ends_word};
}

SetLine wrap_line(LineSetter& setter, std::size_t begin, std::size_t limit, double width,
                  bool cuts_words) {
  const std::span graphemes = setter.graphemes();
  const auto between_words = [&](std::size_t end) -> std::optional<SetLine> {
    if (end == limit) return setter.set(begin, end);
    if (!graphemes[end].may_start_line || graphemes[end].hangs()) return std::nullopt;
    constexpr char32_t kSoftHyphen = 0xAD;
    if (setter.characters().codes[graphemes[end - 1].start] != kSoftHyphen)
      return setter.set(begin, end);
    return setter.set(begin, end, suffix_like(setter, end - 1, "-", true));
  };
  const auto anywhere = [&](std::size_t end) {
    return graphemes[end].hangs() ? std::nullopt : std::optional(setter.set(begin, end));
  };
  const std::size_t reach = reach_of(setter, begin, limit, width);
  if (auto line = longest_fit(begin, reach, width, between_words)) return std::move(*line);
  for (std::size_t end = std::min(begin + 1, limit); !cuts_words; ++end) {
    if (auto line = between_words(end)) return std::move(*line);
  }
  if (auto line = longest_fit(begin, reach, width, anywhere)) return std::move(*line);
  std::size_t end = std::min(begin + 1, limit);
  while (graphemes[end].hangs()) ++end;
  return setter.set(begin, end);
}

SetLine elide_line(LineSetter& setter, std::size_t begin, std::size_t limit, double width,
                   const Suffix& ellipsis) {
  const auto after_ink = [&](std::size_t end) {
    return setter.graphemes()[end - 1].hangs() ? std::nullopt
                                               : std::optional(setter.set(begin, end, ellipsis));
  };
  const std::size_t reach = reach_of(setter, begin, limit, width - ellipsis.text.advance());
  if (auto line = longest_fit(begin, reach, width, after_ink)) return std::move(*line);
  return setter.set(begin, begin, ellipsis);
}

}  // namespace trapeze::text
