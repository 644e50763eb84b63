#pragma once

#include <trapeze/control.h>

#include <functional>
#include <string>
#include <string_view>

namespace trapeze::cli {

/// A key or a button with the modifiers before it, as in `ctrl+shift+z`.
struct Chord {
  Modifiers modifiers;
  std::string name;

  /// Throws an `Error` for a modifier that does not exist.
  static Chord parse(std::string_view text);
  /// The same for a key, which may have X11's spelling. Throws unless there is such a key.
  static Chord parse_key(std::string_view text);
};

/// Whole gestures, as the events that a pointer and a keyboard would make of them.
class InputInjector {
 public:
  /// With a `window`, all goes there and positions are in it. Modifier keys that are down count.
  InputInjector(Control& control, WindowId window)
      : control_(control), window_(window), held_(control.info().seat.modifiers) {}

  void point(Point at);
  /// A click is a drag that goes nowhere. Throws an `Error` for a button that does not exist.
  void drag(Point from, Point to, const Chord& pressed);
  /// One half of a click.
  void button(Event::Kind half, Point at, const Chord& button);
  void scroll(Point at, Point notches);

  /// What an input method is composing, with its cursor at that byte.
  void compose(const std::string& composed, std::size_t cursor);
  void touch(Event::Kind phase, std::uint32_t finger, Point at);
  /// With the text that the key makes, if it makes any.
  void press(const Chord& key);
  /// One half of that.
  void key(Event::Kind half, const Chord& key);
  /// A key for each character.
  void type(std::string_view text);

 private:
  void send(Event input);
  std::string typed_by(const Chord& key) const;
  void stroke(const Chord& key, const std::string& typed);
  /// Does the rest of a gesture, whose start may have made the window go.
  void finish(const std::function<void()>& rest);

  Control& control_;
  WindowId window_;
  Modifiers held_;
};

}  // namespace trapeze::cli
