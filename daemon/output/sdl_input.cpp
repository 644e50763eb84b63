#include "output/sdl_input.h"

#include <values/characters.h>
#include <wire/inert_text.h>

#include <memory>

#include "output/wayland.h"
#include "output/x11.h"

namespace trapeze::daemon {
namespace {

using enum Event::Kind;

Button button_of(Uint8 number) {
  return number <= SDL_BUTTON_X2 ? Button{number} : Button::none;
}
static_assert(Button{SDL_BUTTON_MIDDLE} == Button::middle && Button{SDL_BUTTON_X1} == Button::back);

Point point(int x, int y) {
  return {static_cast<double>(x), static_cast<double>(y)};
}

SdlInput touch_of(const SDL_TouchFingerEvent& touch, Modifiers held) {
  Size units;
  SDL_GetWindowSize(SDL_GetWindowFromID(touch.windowID), &units.width, &units.height);
  const Event::Kind end = touch.type == SDL_FINGERDOWN ? touch_down : touch_up;
  return {touch.windowID,
          {.kind = touch.type == SDL_FINGERMOTION ? touch_move : end,
           .position = {double{touch.x} * units.width, double{touch.y} * units.height},
           .modifiers = held,
           .finger = static_cast<std::uint32_t>(touch.fingerId)}};
}

/// SDL counts the cursor in characters.
SdlInput preedit_of(Uint32 window, const char* composed, int cursor) {
  Event event{.kind = preedit, .text = wire::inert_text(composed)};
  for (; cursor > 0 && event.cursor < event.text.size(); --cursor) {
    event.cursor += first_character(std::string_view(event.text).substr(event.cursor))
                        .value_or(Utf8Character{0, 1})
                        .bytes;
  }
  return {window, event};
}

}  // namespace

std::optional<SdlInput> InputTranslator::translate(const SDL_Event& event) {
  if (const auto keys = x11::keys_in(event)) keyboard_.note(*keys);
  if (const auto keys = wayland::keys_in(event)) keyboard_.note(*keys);
  const Modifiers held = keyboard_.modifiers();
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
      return {{event.key.windowID, keyboard_.translate(event.key)}};
    case SDL_TEXTINPUT:
      // With these held, a key is a command, although X reports its letter.
      if (held.control || held.alt || held.super) return std::nullopt;
      return {{event.text.windowID, {.kind = text, .text = wire::inert_text(event.text.text)}}};
    case SDL_TEXTEDITING:
      return preedit_of(event.edit.windowID, event.edit.text, event.edit.start);
    case SDL_TEXTEDITING_EXT: {
      const std::unique_ptr<char, void (*)(void*)> composed(event.editExt.text, SDL_free);
      return preedit_of(event.editExt.windowID, composed.get(), event.editExt.start);
    }
    case SDL_FINGERDOWN:
    case SDL_FINGERMOTION:
    case SDL_FINGERUP:
      if (SDL_GetTouchDeviceType(event.tfinger.touchId) != SDL_TOUCH_DEVICE_DIRECT)
        return std::nullopt;
      return touch_of(event.tfinger, held);
    case SDL_WINDOWEVENT:
      if (event.window.event != SDL_WINDOWEVENT_LEAVE) return std::nullopt;
      return {{event.window.windowID, {.kind = pointer_leave}}};
    default:
      return std::nullopt;
  }
}

}  // namespace trapeze::daemon
