#include "output/keyboard.h"

#include <wire/inert_text.h>

#include <linux/input-event-codes.h>
#include <xkbcommon/xkbcommon-keysyms.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

namespace trapeze::daemon {
namespace {

Modifiers modifiers_of(unsigned held) {
  return {.shift = (held & KMOD_SHIFT) != 0,
          .control = (held & KMOD_CTRL) != 0,
          .alt = (held & KMOD_ALT) != 0,
          .super = (held & KMOD_GUI) != 0};
}

struct Alias {
  SDL_Keycode key;
  const char* name;
};
constexpr auto kAliases = std::to_array<Alias>({{SDLK_RETURN, "enter"},
                                                {SDLK_KP_ENTER, "enter"},
                                                {SDLK_PAGEUP, "page-up"},
                                                {SDLK_PAGEDOWN, "page-down"},
                                                {SDLK_CAPSLOCK, "caps-lock"},
                                                {SDLK_NUMLOCKCLEAR, "num-lock"},
                                                {SDLK_SCROLLLOCK, "scroll-lock"},
                                                {SDLK_PRINTSCREEN, "print-screen"},
                                                {SDLK_LSHIFT, "shift"},
                                                {SDLK_RSHIFT, "shift"},
                                                {SDLK_LCTRL, "control"},
                                                {SDLK_RCTRL, "control"},
                                                {SDLK_LALT, "alt"},
                                                {SDLK_RALT, "alt"},
                                                {SDLK_LGUI, "super"},
                                                {SDLK_RGUI, "super"}});

std::string hyphenated(std::string name) {
  for (char& letter : name) letter = letter == ' ' ? '-' : static_cast<char>(SDL_tolower(letter));
  return wire::inert_text(name);
}

std::string name_of(SDL_Keycode key) {
  const auto* alias = std::ranges::find(kAliases, key, &Alias::key);
  if (alias != kAliases.end()) return alias->name;
  const std::string name = hyphenated(SDL_GetKeyName(key));
  return name.empty() ? "unknown" : name;
}

/// What a key has on a US keyboard. SDL lets a layout move some, so those go by Linux's number.
std::string code_of(SDL_Scancode scancode, std::uint32_t number) {
  if (number == KEY_CAPSLOCK) scancode = SDL_SCANCODE_CAPSLOCK;
  if (number == KEY_LEFTCTRL) scancode = SDL_SCANCODE_LCTRL;
  if (number == KEY_ESC) scancode = SDL_SCANCODE_ESCAPE;
  if (scancode == SDL_SCANCODE_RETURN) return "enter";
  if (scancode == SDL_SCANCODE_UNKNOWN) return "";
  const SDL_Keycode special = SDL_SCANCODE_TO_KEYCODE(scancode);
  const bool has_sides = scancode >= SDL_SCANCODE_LCTRL && scancode <= SDL_SCANCODE_RGUI;
  if (has_sides) return (scancode < SDL_SCANCODE_RCTRL ? "left-" : "right-") + name_of(special);
  if (scancode != SDL_SCANCODE_KP_ENTER && std::ranges::count(kAliases, special, &Alias::key) > 0)
    return name_of(special);
  return hyphenated(SDL_GetScancodeName(scancode));
}

bool is_named_by_position(const SDL_Keysym& key) {
  constexpr SDL_Keycode kLastLatin = 0x24F;
  const bool is_digit = key.scancode >= SDL_SCANCODE_1 && key.scancode <= SDL_SCANCODE_0;
  return is_digit || (key.sym > kLastLatin && (key.sym & SDLK_SCANCODE_MASK) == 0);
}

struct ModifierKey {
  std::uint32_t symbol;
  const char* name;
  bool Modifiers::*flag;
};

constexpr auto kModifierKeys =
    std::to_array<ModifierKey>({{XKB_KEY_Shift_L, "shift", &Modifiers::shift},
                                {XKB_KEY_Shift_R, "shift", &Modifiers::shift},
                                {XKB_KEY_Control_L, "control", &Modifiers::control},
                                {XKB_KEY_Control_R, "control", &Modifiers::control},
                                {XKB_KEY_Alt_L, "alt", &Modifiers::alt},
                                {XKB_KEY_Alt_R, "alt", &Modifiers::alt},
                                {XKB_KEY_Super_L, "super", &Modifiers::super},
                                {XKB_KEY_Super_R, "super", &Modifiers::super},
                                {XKB_KEY_ISO_Level3_Shift, "alt-graph", nullptr},
                                {XKB_KEY_Mode_switch, "alt-graph", nullptr}});

}  // namespace

void Keyboard::note(const HostKeys& keys) {
  if (keys.modifiers) held_ = *(host_.modifiers = keys.modifiers);
  if (keys.number != 0) host_ = {host_.modifiers, keys.number, keys.symbol};
}

Event Keyboard::translate(const SDL_KeyboardEvent& event) {
  const bool is_down = event.type == SDL_KEYDOWN;
  const std::uint32_t symbol = std::exchange(host_.symbol, 0);
  Event key{.kind = is_down ? Event::Kind::key_down : Event::Kind::key_up,
            .repeat = event.repeat != 0,
            .code = code_of(event.keysym.scancode, std::exchange(host_.number, 0))};
  key.key = is_named_by_position(event.keysym) ? key.code : name_of(event.keysym.sym);

  if (!host_.modifiers) held_ = modifiers_of(event.keysym.mod);
  const auto* modifier = std::ranges::find(kModifierKeys, symbol, &ModifierKey::symbol);
  if (modifier != kModifierKeys.end()) {
    key.key = modifier->name;
    if (modifier->flag != nullptr) held_.*modifier->flag = is_down;
  }
  if (event.keysym.scancode == SDL_SCANCODE_RCTRL) holds_right_control_ = is_down;
  holds_right_control_ &= held_.control;
  key.modifiers = held_;
  return key;
}

}  // namespace trapeze::daemon
