#include "input/key_names.h"

#include <values/characters.h>

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace trapeze::input {
namespace {

/// What `daemon/output/keyboard.cpp` can make of SDL's keys, with the commonest first.
constexpr std::string_view kWords =
    "enter escape backspace tab space delete insert home end page-up page-down left right up down "
    "shift control alt super alt-graph caps-lock num-lock scroll-lock print-screen pause "
    "application menu f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12 keypad-/ keypad-* keypad-- keypad-+ "
    "keypad-1 keypad-2 keypad-3 keypad-4 keypad-5 keypad-6 keypad-7 keypad-8 keypad-9 keypad-0 "
    "keypad-. power keypad-= f13 f14 f15 f16 f17 f18 f19 f20 f21 f22 f23 f24 execute help select "
    "stop again undo cut copy paste find mute volumeup volumedown keypad-, keypad-=-(as400) "
    "alterase sysreq cancel clear separator out oper clear-/-again crsel exsel keypad-00 "
    "keypad-000 thousandsseparator decimalseparator currencyunit currencysubunit keypad-( "
    "keypad-) keypad-{ keypad-} keypad-tab keypad-backspace keypad-a keypad-b keypad-c keypad-d "
    "keypad-e keypad-f keypad-xor keypad-^ keypad-% keypad-< keypad-> keypad-& keypad-&& keypad-: "
    "keypad-# keypad-space keypad-@ keypad-! keypad-memstore keypad-memrecall keypad-memclear "
    "keypad-memadd keypad-memsubtract keypad-memmultiply keypad-memdivide keypad-+/- keypad-clear "
    "keypad-clearentry keypad-binary keypad-octal keypad-decimal keypad-hexadecimal modeswitch "
    "audionext audioprev audiostop audioplay audiomute mediaselect www mail calculator computer "
    "ac-search ac-home ac-back ac-forward ac-stop ac-refresh ac-bookmarks brightnessdown "
    "brightnessup displayswitch kbdillumtoggle kbdillumdown kbdillumup eject sleep app1 app2 "
    "audiorewind audiofastforward softleft softright call endcall keypad-| keypad-|| unknown ";

std::vector<std::string_view> words() {
  std::vector<std::string_view> all;
  for (std::string_view rest = kWords; !rest.empty(); rest.remove_prefix(all.back().size() + 1))
    all.push_back(rest.substr(0, rest.find(' ')));
  return all;
}

/// Levenshtein's.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

/// Whether `word` has the letters of `short_form` in order, as page-down has those of pgdn.
bool abbreviates(std::string_view short_form, std::string_view word) {
  for (const char letter : word) {
    if (short_form.starts_with(letter)) short_form.remove_prefix(1);
  }
  return short_form.empty();
}

}  // namespace

bool is_key_name(std::string_view name) {
  if (name.empty()) return false;
  const std::optional<Utf8Character> first = first_character(name);
  return (first && first->bytes == name.size()) || std::ranges::count(words(), name) > 0;
}

std::string_view nearest_key_name(std::string_view name) {
  constexpr std::size_t kLongest = 40;
  std::string wanted = in_lower_case(name.substr(0, kLongest));
  std::ranges::replace(wanted, '_', '-');
  return std::ranges::min(words(), {}, [&](std::string_view word) {
    return std::pair(!abbreviates(wanted, word), edit_distance(wanted, word));
  });
}

}  // namespace trapeze::input
