#include "input_injector.h"

#include <trapeze/error.h>
#include <values/characters.h>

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

}  // namespace

Chord Chord::parse(std::string_view text) {
  Chord chord;
  const std::map<std::string, bool*> modifiers{{"shift", &chord.modifiers.shift},
                                               {"ctrl", &chord.modifiers.control},
                                               {"control", &chord.modifiers.control},
                                               {"alt", &chord.modifiers.alt},
                                               {"super", &chord.modifiers.super}};
  // A plus at the start is the key itself.
  for (std::size_t plus = 0; (plus = text.find('+', 1)) != text.npos;
       text.remove_prefix(plus + 1)) {
    const auto modifier = modifiers.find(in_lower_case(text.substr(0, plus)));
    if (modifier == modifiers.end()) {
      throw Error(fmt::format("'{}' is not one of: shift, ctrl, alt, super", text.substr(0, plus)));
    }
    *modifier->second = true;
  }
  if (text.empty()) throw Error("the name of a key or a button is missing");
  chord.name = in_lower_case(text);
  if (chord.name == "return") chord.name = "enter";
  if (chord.name == "esc") chord.name = "escape";
  return chord;
}

void InputInjector::point(Point at) {
  control_.inject({.kind = pointer_move, .position = at}, window_);
}

void InputInjector::drag(Point from, Point to, const Chord& button) {
  static const std::map<std::string, Button> kButtons{{"left", Button::left},
                                                      {"middle", Button::middle},
                                                      {"right", Button::right},
                                                      {"back", Button::back},
                                                      {"forward", Button::forward}};
  const auto found = kButtons.find(button.name);
  if (found == kButtons.end()) {
    throw Error(fmt::format("'{}' is not one of: left, middle, right, back, forward", button.name));
  }
  const auto send = [&](Event::Kind kind, Point at, Button which) {
    control_.inject({.kind = kind, .position = at, .button = which, .modifiers = button.modifiers},
                    window_);
  };
  send(pointer_move, from, Button::none);
  send(button_down, from, found->second);
  finish([&] {
    if (to != from) send(pointer_move, to, Button::none);
    send(button_up, to, found->second);
  });
}

void InputInjector::scroll(Point at, Point notches) {
  point(at);
  control_.inject({.kind = wheel, .position = at, .scroll = notches}, window_);
}

void InputInjector::compose(const std::string& composed, std::size_t cursor) {
  control_.inject({.kind = preedit, .text = composed, .cursor = std::min(cursor, composed.size())},
                  window_);
}

void InputInjector::touch(Event::Kind phase, std::uint32_t finger, Point at) {
  control_.inject({.kind = phase, .position = at, .finger = finger}, window_);
}

void InputInjector::press(const Chord& key) {
  const Modifiers held = key.modifiers;
  std::string typed = key.name == "space" ? " " : key.name;
  if (first_of(typed) != typed || held.control || held.alt || held.super) typed.clear();
  if (held.shift && !typed.empty()) typed[0] = std::toupper(typed[0], std::locale::classic());
  stroke(key, typed);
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
  control_.inject({.kind = key_down, .modifiers = key.modifiers, .key = key.name}, window_);
  finish([&] {
    if (!typed.empty()) control_.inject({.kind = text, .text = typed}, window_);
    control_.inject({.kind = key_up, .modifiers = key.modifiers, .key = key.name}, window_);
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
