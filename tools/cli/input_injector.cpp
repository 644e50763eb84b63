#include "input_injector.h"

#include "input/key_names.h"
#include "modules/keysyms.h"

#include <trapeze/error.h>
#include <values/characters.h>
#include <values/modifier_keys.h>

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace trapeze::cli {
namespace {

using enum Event::Kind;

/// The first character of `text`, or its first byte if that starts none.
std::string_view first_of(std::string_view text) {
  if (text.empty()) return text;
  return text.substr(0, first_character(text).value_or(Utf8Character{0, 1}).bytes);
}

/// The name that events give a key; empty if there is no such key.
std::string key_called(const std::string& name) {
  if (input::is_key_name(name)) return name;
  if (name == "esc") return "escape";
  if (name == "ctrl") return "control";
  return module::load<KeysymsModule>().key_of_x11_name(name);
}

/// Null unless that key is a modifier.
bool Modifiers::*modifier_of(std::string_view key) {
  for (const auto& [name, flag] : kModifierKeys) {
    if (name == key) return flag;
  }
  return nullptr;
}

Modifiers either(Modifiers a, Modifiers b) {
  for (const auto& [name, flag] : kModifierKeys) a.*flag |= b.*flag;
  return a;
}

Button button_called(const std::string& name) {
  static const std::map<std::string, Button> kButtons{{"left", Button::left},
                                                      {"middle", Button::middle},
                                                      {"right", Button::right},
                                                      {"back", Button::back},
                                                      {"forward", Button::forward}};
  const auto found = kButtons.find(name);
  if (found != kButtons.end()) return found->second;
  throw Error(fmt::format("'{}' is not one of: left, middle, right, back, forward", name));
}

}  // namespace

Chord Chord::parse(std::string_view text) {
  Chord chord;
  // A plus at the start is the key itself, and so is that of the keypad.
  for (std::size_t plus = 0;
       !text.starts_with("keypad-") && (plus = text.find('+', 1)) != text.npos;
       text.remove_prefix(plus + 1)) {
    const auto flag = modifier_of(key_called(in_lower_case(text.substr(0, plus))));
    if (flag == nullptr) {
      throw Error(fmt::format("'{}' is not one of: shift, ctrl, alt, super", text.substr(0, plus)));
    }
    chord.modifiers.*flag = true;
  }
  if (text.empty()) throw Error("the name of a key or a button is missing");
  chord.name = in_lower_case(text);
  return chord;
}

Chord Chord::parse_key(std::string_view text) {
  const Chord chord = parse(text);
  std::string name = key_called(chord.name);
  if (!name.empty()) return {chord.modifiers, std::move(name)};
  throw Error(fmt::format("there is no key '{:.60}'; the nearest is '{}'",
                          text.substr(text.size() - chord.name.size()),
                          input::nearest_key_name(chord.name)));
}

void InputInjector::send(Event input) {
  if (input.kind != text && input.kind != preedit) input.modifiers = either(input.modifiers, held_);
  control_.inject(input, window_);
}

void InputInjector::point(Point at) {
  send({.kind = pointer_move, .position = at});
}

void InputInjector::drag(Point from, Point to, const Chord& pressed) {
  button(button_down, from, pressed);
  finish([&] {
    if (to != from) send({.kind = pointer_move, .position = to, .modifiers = pressed.modifiers});
    send({.kind = button_up,
          .position = to,
          .button = button_called(pressed.name),
          .modifiers = pressed.modifiers});
  });
}

void InputInjector::button(Event::Kind half, Point at, const Chord& button) {
  const Button which = button_called(button.name);
  send({.kind = pointer_move, .position = at, .modifiers = button.modifiers});
  send({.kind = half, .position = at, .button = which, .modifiers = button.modifiers});
}

void InputInjector::scroll(Point at, Point notches) {
  point(at);
  send({.kind = wheel, .position = at, .scroll = notches});
}

void InputInjector::compose(const std::string& composed, std::size_t cursor) {
  send({.kind = preedit, .text = composed, .cursor = std::min(cursor, composed.size())});
}

void InputInjector::touch(Event::Kind phase, std::uint32_t finger, Point at) {
  send({.kind = phase, .position = at, .finger = finger});
}

std::string InputInjector::typed_by(const Chord& key) const {
  const Modifiers held = either(key.modifiers, held_);
  std::string typed = key.name == "space" ? " " : key.name;
  if (first_of(typed) != typed || held.control || held.alt || held.super) typed.clear();
  if (held.shift && !typed.empty()) typed[0] = std::toupper(typed[0], std::locale::classic());
  return typed;
}

void InputInjector::press(const Chord& key) {
  stroke(key, typed_by(key));
}

void InputInjector::key(Event::Kind half, const Chord& key) {
  if (const auto flag = modifier_of(key.name)) held_.*flag = half == key_down;
  send({.kind = half, .modifiers = key.modifiers, .key = key.name});
  const std::string typed = half == key_down ? typed_by(key) : "";
  if (!typed.empty()) finish([&] { send({.kind = text, .text = typed}); });
}

void InputInjector::type(std::string_view text) {
  while (!text.empty()) {
    const std::string character(first_of(text));
    text.remove_prefix(character.size());
    const std::string lower = in_lower_case(character);
    if (character == "\n" || character == "\t") {
      stroke({.name = character == "\n" ? "enter" : "tab"}, {});
    } else {
      stroke({{.shift = lower != character}, character == " " ? "space" : lower}, character);
    }
  }
}

void InputInjector::stroke(const Chord& key, const std::string& typed) {
  send({.kind = key_down, .modifiers = key.modifiers, .key = key.name});
  finish([&] {
    if (!typed.empty()) send({.kind = text, .text = typed});
    send({.kind = key_up, .modifiers = key.modifiers, .key = key.name});
  });
}

void InputInjector::finish(const std::function<void()>& rest) {
  try {
    rest();
  } catch (const Error&) {
    const std::vector<WindowInfo> windows = control_.info().windows;
    if (window_ == WindowId::none || std::ranges::count(windows, window_, &WindowInfo::id) > 0)
      throw;
  }
}

}  // namespace trapeze::cli
