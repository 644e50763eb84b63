#include "share/vnc/input.h"

#include "input/keysyms.h"

#include <values/characters.h>
#include <values/modifier_keys.h>

#include <array>
#include <utility>

namespace trapeze::share {

void VncInput::point(Point at, std::uint32_t buttons) {
  using enum Event::Kind;
  struct Meaning {
    Button button = Button::none;
    Point notch{};
  };
  static constexpr std::array<Meaning, 8> kBits{{{Button::left},
                                                 {Button::middle},
                                                 {Button::right},
                                                 {.notch = {0, -1}},
                                                 {.notch = {0, 1}},
                                                 {.notch = {-1, 0}},
                                                 {.notch = {1, 0}},
                                                 {Button::back}}};

  if (std::exchange(pointer_, at) != at)
    seat_.send({.kind = pointer_move, .position = at, .modifiers = modifiers_});
  const std::uint32_t changed = std::exchange(buttons_, buttons) ^ buttons;
  for (std::size_t bit = 0; bit < kBits.size(); ++bit) {
    const auto [button, notch] = kBits[bit];
    const bool is_down = (buttons >> bit & 1) != 0;
    if ((changed >> bit & 1) == 0 || (button == Button::none && !is_down)) continue;
    const Event::Kind kind = button == Button::none ? wheel : is_down ? button_down : button_up;
    seat_.send(
        {.kind = kind, .position = at, .button = button, .scroll = notch, .modifiers = modifiers_});
  }
}

void VncInput::key(std::uint32_t keysym, bool is_down) {
  const std::string name = input::key_of_keysym(keysym);
  if (name.empty()) return;
  for (const auto& [modifier, is_held] : kModifierKeys) {
    if (name == modifier) modifiers_.*is_held = is_down;
  }
  seat_.send({.kind = is_down ? Event::Kind::key_down : Event::Kind::key_up,
              .modifiers = modifiers_,
              .key = name});
  const std::string typed = input::text_of_keysym(keysym);
  if (is_down && !typed.empty() && !modifiers_.control && !modifiers_.alt && !modifiers_.super)
    seat_.send({.kind = Event::Kind::text, .text = typed});
}

void VncInput::copy(std::string_view latin1) {
  std::string utf8;
  for (const unsigned char code : latin1) {
    if (code >= 0x80) utf8 += static_cast<char>(0xC0 | code >> 6);
    utf8 += static_cast<char>(code >= 0x80 ? 0x80 | (code & 0x3F) : code);
  }
  seat_.copy(std::move(utf8));
}

std::string to_latin1(std::string_view utf8) {
  std::string latin1;
  while (!utf8.empty()) {
    const auto [code, bytes] = first_character(utf8).value_or(Utf8Character{'?', 1});
    latin1 += static_cast<char>(code <= 0xFF ? code : '?');
    utf8.remove_prefix(bytes);
  }
  return latin1;
}

}  // namespace trapeze::share
