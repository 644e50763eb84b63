#include <wire/inert_text.h>

#include <values/characters.h>

namespace trapeze::wire {
namespace {

bool is_control(char32_t code) {
  const bool breaks_or_reorders_lines =
      (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || breaks_or_reorders_lines;
}

}  // namespace

std::string inert_text(std::string_view text) {
  std::string inert;
  while (!text.empty()) {
    const std::optional<Utf8Character> character = first_character(text);
    const std::size_t bytes = character ? character->bytes : 1;
    inert += character && !is_control(character->code) ? text.substr(0, bytes) : "\uFFFD";
    text.remove_prefix(bytes);
  }
  return inert;
}

}  // namespace trapeze::wire
