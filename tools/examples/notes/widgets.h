#pragma once

#include <trapeze/trapeze.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace notes {

using namespace trapeze;

inline constexpr double kRow = 28;

/// An entry of a menu, a menu bar or a dialog.
struct Item {
  std::string label;
  std::string key;  ///< That chooses it together with Control.
  std::function<void()> action;
  std::vector<Item> submenu;
  std::string tip;
};

/// Items side by side or one below the other, of which one may be lit.
class ItemList {
 public:
  enum class Axis : std::uint8_t { across, down };

  ItemList(std::vector<Item> list, Axis axis, Point corner = {});

  Size extent() const;
  void draw(Canvas& canvas) const;
  /// Lights what the pointer or an arrow key is on. Returns an item that a click or Enter chooses.
  const Item* handle(const Event& event);

  std::vector<Item> items;
  std::vector<Rect> boxes;
  std::optional<std::size_t> lit;
};

/// A popup, and the submenu that is open beside it.
class Menu {
 public:
  Menu(const Window& parent, const Rect& anchor, PopupSide side, std::vector<Item> items);

  /// Takes any event. Returns the action that the user has chosen, if any.
  std::function<void()> handle(const Event& event);
  bool is_closed() const { return is_closed_; }

 private:
  void draw() const;

  ItemList list_;
  Window window_;
  std::unique_ptr<Menu> submenu_;
  bool is_closed_ = false;
};

/// Draws a line of the interface's text in a box.
void draw_label(Canvas& canvas, const std::string& label, const Rect& box,
                TextAlign align = TextAlign::left);

Window show_tooltip(const Window& parent, const Rect& anchor, const std::string& tip);

}  // namespace notes
