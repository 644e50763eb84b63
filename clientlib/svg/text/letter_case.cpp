#include "letter_case.h"

#include <values/characters.h>

#include <unicase.h>
#include <unictype.h>

#include <cstdlib>
#include <memory>

namespace trapeze::svg {
namespace {

std::string mapped(std::string_view text, decltype(u8_toupper)& map, const std::string& language) {
  std::size_t length = 0;
  const std::unique_ptr<std::uint8_t, void (*)(void*)> result(
      map(reinterpret_cast<const std::uint8_t*>(text.data()), text.size(), language.c_str(),
          nullptr, nullptr, &length),
      std::free);
  if (!result) throw std::bad_alloc();
  return {reinterpret_cast<const char*>(result.get()), length};
}

bool is_in_word(char32_t code) {
  return uc_is_general_category_withtable(
      code, UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_M | UC_CATEGORY_MASK_N | UC_CATEGORY_MASK_Pc);
}

}  // namespace

std::string in_case(std::string_view text, const InheritedTextStyle& style, char32_t previous) {
  const std::string language = lowered(style.language.substr(0, style.language.find('-')));
  if (style.letter_case == LetterCase::upper) return mapped(text, u8_toupper, language);
  if (style.letter_case == LetterCase::lower) return mapped(text, u8_tolower, language);

  std::string result;
  for (bool in_word = is_in_word(previous); !text.empty();) {
    const auto [code, bytes] = first_character(text).value_or(Utf8Character{0, 1});
    const std::string_view letter = text.substr(0, bytes);
    result += !in_word && is_in_word(code) ? mapped(letter, u8_totitle, language) : letter;
    // An apostrophe neither starts a word nor ends one.
    if (code != '\'' && code != U'’') in_word = is_in_word(code);
    text.remove_prefix(bytes);
  }
  return result;
}

}  // namespace trapeze::svg
