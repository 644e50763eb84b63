#include "positions.h"

namespace trapeze::svg {
namespace {

// Keeps no more values than there are characters to take them.
template <typename Read>
std::vector<double> list_of(const Span& span, std::string_view name, Document& document,
                            const Read& read) {
  const auto read_list = [&](Scanner& scanner) -> std::optional<std::vector<double>> {
    std::vector<double> values;
    while (!scanner.at_end()) {
      const std::optional<double> value = read(scanner);
      if (!value) return {};
      if (values.size() < span.end - span.begin) values.push_back(bounded(*value));
      scanner.take(',');
    }
    return values;
  };
  return document.get(span.element, name, read_list).value_or(std::vector<double>{});
}

}  // namespace

void apply_position_lists(const Span& span, const Measures& measures, Document& document,
                          std::span<Character> all) {
  if (span.element.name == "textPath" || span.element.name == "a") return;
  const std::span characters = all.subspan(span.begin, span.end - span.begin);
  const auto apply = [&](std::string_view name, auto assign) {
    const auto read = [&](Scanner& scanner) -> std::optional<double> {
      const auto length = read_length(scanner);
      if (!length) return {};
      return name.ends_with('x') ? measures.x(*length) : measures.y(*length);
    };
    auto character = characters.begin();
    for (const double value : list_of(span, name, document, read)) assign(*character++, value);
  };
  apply("x", [](Character& character, double x) { character.x = x; });
  apply("y", [](Character& character, double y) { character.y = y; });
  apply("dx", [](Character& character, double dx) { character.nudge.x = dx; });
  apply("dy", [](Character& character, double dy) { character.nudge.y = dy; });

  // Unlike the others, the last angle holds for the characters after it.
  const std::vector<double> angles =
      list_of(span, "rotate", document, [](Scanner& scanner) { return scanner.number(); });
  for (std::size_t i = 0; i < characters.size() && !angles.empty(); ++i) {
    characters[i].rotation = angles[std::min(i, angles.size() - 1)];
  }
}

}  // namespace trapeze::svg
