#include "screen/layout.h"

#include <trapeze/error.h>
#include <wire/address.h>
#include <wire/descriptor.h>
#include <wire/inert_text.h>

#include <fmt/core.h>

#include <charconv>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>
#include <vector>

namespace trapeze::daemon {
namespace {

constexpr std::uintmax_t kFileBytes = 1 << 20;
constexpr std::size_t kPlaces = 64;
constexpr int kLongest = 16384;

int number_in(const std::string& word, std::string_view what, int least, int most) {
  int number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error == std::errc{} && *end == '\0' && number >= least && number <= most) return number;
  throw Error(fmt::format("{} must be a whole number from {} to {}, not '{}'", what, least, most,
                          wire::inert_text(word.substr(0, 60))));
}

void add_place(const std::string& line, Layout& layout) {
  std::istringstream stream(line.substr(0, line.find('#')));
  const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
  if (words.empty()) return;
  if (words.size() != 6) throw Error("a line is NAME X Y WIDTH HEIGHT LAYER");
  if (!wire::is_name(words[0])) throw Error(fmt::format("a name is {}", wire::kNameRule));
  const Offset origin{number_in(words[1], "X", -kLongest, kLongest),
                      number_in(words[2], "Y", -kLongest, kLongest)};
  const Size size{number_in(words[3], "WIDTH", 1, kLongest),
                  number_in(words[4], "HEIGHT", 1, kLongest)};
  const Place place{Box::of(size, origin), number_in(words[5], "LAYER", -1000, 1000)};
  if (!layout.emplace(words[0], place).second) throw Error(words[0] + " has a place already");
  if (layout.size() > kPlaces) throw Error(fmt::format("the limit is {} places", kPlaces));
}

/// A line ends at LF, CR or both.
bool read_line(std::istream& file, std::string& line) {
  line.clear();
  for (char letter = 0; file.get(letter); line += letter) {
    if (letter == '\r' && file.peek() == '\n') file.ignore();
    if (letter == '\r' || letter == '\n') return true;
  }
  return !line.empty();
}

}  // namespace

Layout read_layout(const std::string& path) {
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(path, error);
  if (error || bytes > kFileBytes) {
    throw Error(ErrorKind::file, fmt::format("cannot read {}: {}", path,
                                             error ? error.message() : "the limit is 1 MiB"));
  }
  std::ifstream file(path);
  if (!file) wire::throw_errno(ErrorKind::file, "cannot read " + path);

  Layout layout;
  std::string line;
  for (int number = 1; read_line(file, line); ++number) {
    if (number == 1 && line.starts_with("\uFEFF")) line.erase(0, 3);
    try {
      add_place(line, layout);
    } catch (const Error& fault) {
      throw Error(ErrorKind::file, fmt::format("{}:{}: {}", path, number, fault.what()));
    }
  }
  return layout;
}

}  // namespace trapeze::daemon
