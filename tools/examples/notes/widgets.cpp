#include "widgets.h"

#include <cmath>
#include <locale>
#include <utility>

namespace notes {
namespace {

constexpr double kPadding = 12;
constexpr double kMenuWidth = 200;

const Font& font() {
  static const Font font("sans-serif", 13);
  return font;
}

double width_for(const std::string& label) {
  return std::ceil(Text(label, font()).advance()) + 2 * kPadding;
}

}  // namespace

void draw_label(Canvas& canvas, const std::string& label, const Rect& box, TextAlign align) {
  const Paragraph text(label, font(),
                       {.width = box.width - 2 * kPadding, .align = align, .max_lines = 1});
  canvas.set_hinting(Hinting::light);
  canvas.fill_paragraph(text,
                        {box.x + kPadding, std::round(box.y + (box.height - text.height()) / 2)});
}

ItemList::ItemList(std::vector<Item> list, Axis axis, Point corner) : items(std::move(list)) {
  for (const Item& item : items) {
    const double width = axis == Axis::down ? kMenuWidth : width_for(item.label);
    boxes.push_back({corner.x, corner.y, width, kRow});
    corner = corner + (axis == Axis::down ? Point{0, kRow} : Point{width, 0});
  }
}

Size ItemList::extent() const {
  return {static_cast<int>(boxes.back().right()), static_cast<int>(boxes.back().bottom())};
}

void ItemList::draw(Canvas& canvas) const {
  for (std::size_t i = 0; i < items.size(); ++i) {
    canvas.set_source(Color::rgb(i == lit ? 0x3B5BDB : 0xE9ECEF));
    canvas.fill_rect(boxes[i]);
    canvas.set_source(Color::rgb(i == lit ? 0xFFFFFF : 0x1D2233));
    draw_label(canvas, items[i].label, boxes[i]);
    if (boxes[i].width != kMenuWidth) continue;
    const std::string& key = items[i].key;
    const std::string chord =
        key.empty() ? "" : "Ctrl+" + std::string(1, std::toupper(key[0], std::locale::classic()));
    draw_label(canvas, items[i].submenu.empty() ? chord : "›", boxes[i], TextAlign::right);
  }
}

const Item* ItemList::handle(const Event& event) {
  using enum Event::Kind;
  const auto [x, y] = event.position;
  if (event.kind == pointer_move || event.kind == button_down || event.kind == button_up) {
    lit.reset();
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      if (x >= boxes[i].x && x < boxes[i].right() && y >= boxes[i].y && y < boxes[i].bottom())
        lit = i;
    }
  }
  const std::string key = event.kind == key_down ? event.key : "";
  if (key == "down" || key == "tab") lit = lit ? (*lit + 1) % items.size() : 0;
  if (key == "up") lit = (lit.value_or(0) + items.size() - 1) % items.size();
  return lit && (event.kind == button_up || key == "enter") ? &items[*lit] : nullptr;
}

Menu::Menu(const Window& parent, const Rect& anchor, PopupSide side, std::vector<Item> items)
    : list_(std::move(items), ItemList::Axis::down),
      window_(parent.device(), list_.extent(),
              {.role = WindowRole::popup, .parent = parent.id(), .anchor = anchor, .side = side}) {
  draw();
}

std::function<void()> Menu::handle(const Event& event) {
  if (event.window != window_.id()) {
    std::function<void()> action = submenu_ ? submenu_->handle(event) : nullptr;
    if (submenu_ && submenu_->is_closed()) submenu_.reset();
    return action;
  }
  const std::string key = event.kind == Event::Kind::key_down ? event.key : "";
  is_closed_ |= event.kind == Event::Kind::close || key == "left";
  const std::optional<std::size_t> before = list_.lit;
  const Item* chosen = list_.handle(event);
  const std::optional<std::size_t> lit = list_.lit;
  if (lit != before) {
    submenu_.reset();
    draw();
  }
  const bool opens = chosen != nullptr || key == "right" || event.kind == Event::Kind::pointer_move;
  if (opens && lit && !submenu_ && !list_.items[*lit].submenu.empty())
    submenu_ = std::make_unique<Menu>(window_, list_.boxes[*lit], PopupSide::right,
                                      list_.items[*lit].submenu);
  return chosen != nullptr ? chosen->action : nullptr;
}

void Menu::draw() const {
  Canvas canvas(window_);
  list_.draw(canvas);
  canvas.set_source(Color::rgb(0xADB5BD));
  canvas.set_pen({.width = 2});
  canvas.stroke(Path().add_rect(rect_of(Box::of(window_.extent()))));
  window_.present();
}

Window show_tooltip(const Window& parent, const Rect& anchor, const std::string& tip) {
  const Box all = Box::of({static_cast<int>(width_for(tip)), 24});
  Window window(parent.device(), all.size(),
                {.role = WindowRole::tooltip,
                 .parent = parent.id(),
                 .anchor = anchor,
                 .side = PopupSide::below});
  Canvas canvas(window);
  canvas.clear(Color::rgb(0x343A40));
  canvas.set_source(Color::rgb(0xFFFFFF));
  draw_label(canvas, tip, rect_of(all));
  window.present();
  return window;
}

}  // namespace notes
