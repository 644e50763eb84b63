#include <wire/patience.h>

#include <trapeze/error.h>
#include <wire/inert_text.h>

#include <fmt/core.h>

#include <charconv>

namespace trapeze::wire {

std::chrono::milliseconds parse_patience(std::string_view text, std::string_view source) {
  if (text == "forever") return std::chrono::milliseconds::max();
  double seconds = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), seconds);
  if (error != std::errc{} || end != text.end() || !(seconds >= 0 && seconds <= 1e12)) {
    throw Error(fmt::format("{}: '{}' is neither a number of seconds nor forever", source,
                            inert_text(text.substr(0, 60))));
  }
  return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

}  // namespace trapeze::wire
