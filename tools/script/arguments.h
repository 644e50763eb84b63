#pragma once

#include <trapeze/color.h>
#include <trapeze/path.h>

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace trapeze::script {

/// The words of a line, split as a shell does but with nothing expanded. None for a comment.
std::vector<std::string> split_words(std::string_view line);

/// The words of a command, taken in order. Taking one that is missing or of the wrong kind throws
/// an `Error`. Take several inside braces or in separate statements, since the arguments of a call
/// are evaluated in any order.
class Arguments {
 public:
  explicit Arguments(std::span<const std::string> words) : rest_(words) {}

  std::size_t size() const { return rest_.size(); }
  bool empty() const { return rest_.empty(); }

  /// What a message should end in, if a number that is left has a comma; else empty.
  std::string_view comma_hint() const;

  /// The next word, which stays. Requires `!empty()`.
  const std::string& peek() const { return rest_.front(); }
  const std::string& word();
  /// A word in lower case.
  std::string keyword();
  /// A finite number.
  double number();
  double number(double least, double most);
  int integer();
  Point point() { return {number(), number()}; }
  Rect rect() { return {number(), number(), number(), number()}; }
  Transform matrix() { return {number(), number(), number(), number(), number(), number()}; }
  /// One colour, which may run over several words as `rgb(1 2 3)` does.
  Color color();
  /// All that is left, joined by spaces.
  std::string text();
  /// The same, as SVG path data.
  Path path();

  /// The value that the next word names.
  template <typename Value>
  Value choice(std::initializer_list<std::pair<std::string_view, Value>> choices) {
    const std::span rows(choices.begin(), choices.end());
    return row(rows, &std::pair<std::string_view, Value>::first).second;
  }

  /// The row of a table whose member `name` is the next word.
  template <typename Table, typename Row>
  const Row& row(const Table& table, std::string_view Row::*name) {
    const std::string given = keyword();
    std::vector<std::string_view> names;
    for (const Row& candidate : table) {
      if (candidate.*name == given) return candidate;
      names.push_back(candidate.*name);
    }
    reject(given, names);
  }

  /// Takes the last `count` words apart from the rest if `name` is the first of them, and gives
  /// those after it. It is for options that follow a path.
  std::optional<Arguments> trailing(std::string_view name, std::size_t count = 1);
  /// Takes `evenodd` or `nonzero` from the end, if either is there.
  FillRule trailing_rule();

 private:
  [[noreturn]] static void reject(std::string_view given, std::span<const std::string_view> names);

  std::span<const std::string> rest_;
};

}  // namespace trapeze::script
