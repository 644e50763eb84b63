#include "output/sdl_input.h"

#include <wire/inert_text.h>

#include <algorithm>
#include <array>
#include <string>

namespace trapeze::daemon {
namespace {

using enum Event::Kind;

Modifiers modifiers_of(unsigned held) {
  return {.shift = (held & KMOD_SHIFT) != 0,
          .control = (held & KMOD_CTRL) != 0,
          .alt = (held & KMOD_ALT) != 0,
          .super = (held & KMOD_GUI) != 0};
}

Button button_of(Uint8 number) {
  return number <= SDL_BUTTON_X2 ? Button{number} : Button::none;
}
static_assert(Button{SDL_BUTTON_MIDDLE} == Button::middle && Button{SDL_BUTTON_X1} == Button::back);

Point point(int x, int y) {
  return {static_cast<double>(x), static_cast<double>(y)};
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

std::string name_of(SDL_Keycode key) {
  const auto* alias = std::ranges::find(kAliases, key, &Alias::key);
  if (alias != kAliases.end()) return alias->name;
  std::string name = SDL_GetKeyName(key);
  for (char& letter : name) letter = letter == ' ' ? '-' : static_cast<char>(SDL_tolower(letter));
  return name.empty() ? "unknown" : wire::inert_text(name);
}

}  // namespace

std::optional<SdlInput> translate(const SDL_Event& event) {
  // SDL's own state runs ahead to the last event in its queue.
  static unsigned held_keys = 0;
  if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) held_keys = event.key.keysym.mod;
  const Modifiers held = modifiers_of(held_keys);
  switch (event.type) {
    case SDL_MOUSEMOTION:
      return {{event.motion.windowID,
               {.kind = pointer_move,
                .position = point(event.motion.x, event.motion.y),
                .modifiers = held}}};
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
      if (button_of(event.button.button) == Button::none) return std::nullopt;
      return {{event.button.windowID,
               {.kind = event.type == SDL_MOUSEBUTTONDOWN ? button_down : button_up,
                .position = point(event.button.x, event.button.y),
                .button = button_of(event.button.button),
                .modifiers = held}}};
    case SDL_MOUSEWHEEL:
      return {{event.wheel.windowID,
               {.kind = wheel,
                .position = point(event.wheel.mouseX, event.wheel.mouseY),
                .scroll = {event.wheel.preciseX, 0 - event.wheel.preciseY},
                .modifiers = held}}};
    case SDL_KEYDOWN:
    case SDL_KEYUP:
      return {{event.key.windowID,
               {.kind = event.type == SDL_KEYDOWN ? key_down : key_up,
                .modifiers = held,
                .key = name_of(event.key.keysym.sym),
                .repeat = event.key.repeat != 0}}};
    case SDL_TEXTINPUT:
      // With these held, a key is a command, although X reports its letter. The right Alt is AltGr,
      // which types, in many layouts.
      if ((held_keys & (KMOD_CTRL | KMOD_GUI | KMOD_LALT)) != 0) return std::nullopt;
      return {{event.text.windowID, {.kind = text, .text = wire::inert_text(event.text.text)}}};
    case SDL_WINDOWEVENT:
      if (event.window.event != SDL_WINDOWEVENT_LEAVE) return std::nullopt;
      return {{event.window.windowID, {.kind = pointer_leave}}};
    default:
      return std::nullopt;
  }
}

}  // namespace trapeze::daemon
