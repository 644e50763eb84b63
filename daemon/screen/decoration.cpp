#include "screen/decoration.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze::daemon {
namespace {

using compositor::Backend;
using compositor::PixelBuffer;

struct Palette {
  Premultiplied bar;
  Premultiplied ink;
};
constexpr Palette kFocused{{0xFF3B5BDB}, {0xFFFFFFFF}};
constexpr Palette kUnfocused{{0xFF343A48}, {0xFFB4BBCC}};

Box grown(const Box& box, int by) {
  return {box.left - by, box.top - by, box.right + by, box.bottom + by};
}

bool holds(const Box& box, Offset pixel) {
  return box.contains(Box::of({1, 1}, pixel));
}

/// Two slanted strokes across the middle of `button`.
void draw_cross(Backend& backend, PixelBuffer& screen, const Box& area, const Box& button,
                Premultiplied ink) {
  // A button far from the screen has no 16.16 coordinates, and nothing to show.
  if (intersection(area, button).empty()) return;
  const double x = (button.left + button.right) / 2.0;
  const double y = (button.top + button.bottom) / 2.0;
  const double reach = button.height() * 0.16;
  const double half_width = button.height() * 0.04;
  const auto at = [](double value) { return Fixed::nearest(std::clamp(value, -32767.0, 32767.0)); };
  const auto stroke = [&](double slant) {
    const auto side = [&](double shift) {
      return Line{{at(x + shift - slant), at(y - reach)}, {at(x + shift + slant), at(y + reach)}};
    };
    return Trapezoid{at(y - reach), at(y + reach), side(-half_width), side(half_width)};
  };
  const std::array strokes{stroke(reach), stroke(-reach)};
  const Composite request{.source = {ink}, .geometry = strokes};
  draw(backend, {request, screen, intersection(area, button), compositor::TrapezoidList{strokes}});
}

void draw_label(Backend& backend, PixelBuffer& screen, const Box& area, const PixelBuffer& label,
                Offset origin, Premultiplied ink) {
  const Composite request{
      .source = {ink},
      .mask = Operand{SurfaceContent{}, Transform::translation(-origin.x, -origin.y)}};
  draw(backend, {request, screen, area, {}, {.mask = &label}});
}

void draw_icon(Backend& backend, PixelBuffer& screen, const Box& area, const PixelBuffer& icon,
               const Box& box) {
  const auto [width, height] = icon.size();
  const Transform to_icon =
      Transform::scaling(1.0 * width / box.width(), 1.0 * height / box.height()) *
      Transform::translation(-box.left, -box.top);
  const Composite request{
      .source = {SurfaceContent{.quality = Quality::best}, to_icon, Extend::pad, Extend::pad}};
  draw(backend, {request, screen, intersection(area, box), {}, {.source = &icon}});
}

}  // namespace

Box Decoration::outline(const WindowSnapshot& snapshot) const {
  if (!adorns(snapshot)) return snapshot.content;
  Box box = grown(snapshot.content, pixels(kBorder));
  box.top = snapshot.content.top - pixels(kBarHeight);
  return box;
}

std::array<Box, 4> Decoration::sides(const WindowSnapshot& snapshot) const {
  const Box box = outline(snapshot);
  const Box& content = snapshot.content;
  return {{{box.left, box.top, box.right, content.top},
           {box.left, content.top, content.left, content.bottom},
           {content.right, content.top, box.right, content.bottom},
           {box.left, content.bottom, box.right, box.bottom}}};
}

Part Decoration::part_at(const WindowSnapshot& snapshot, Offset pixel) const {
  if (holds(snapshot.content, pixel)) return {Part::Kind::content};
  if (!adorns(snapshot)) return {};
  if (holds(close_button(snapshot), pixel)) return {Part::Kind::close_button};
  const Box box = outline(snapshot);
  if (holds(snapshot.style->resizable ? title_bar(snapshot) : box, pixel))
    return {Part::Kind::title_bar};
  if (!snapshot.style->resizable || !holds(grown(box, pixels(kGrip)), pixel)) return {};

  const int across = std::min(pixels(kCorner), box.width() / 2);
  const int down = std::min(pixels(kCorner), snapshot.content.height() / 2 + 1);
  return {Part::Kind::edge,
          {.left = pixel.x < box.left + across,
           .top = pixel.y < box.top + down,
           .right = pixel.x >= box.right - across,
           .bottom = pixel.y >= box.bottom - down}};
}

void Decoration::draw(Backend& backend, PixelBuffer& screen, const Box& area,
                      const WindowSnapshot& snapshot) const {
  const Box box = intersection(outline(snapshot), area);
  if (box.empty() || snapshot.content.contains(box)) return;
  const auto& [bar_color, ink] = snapshot.is_active ? kFocused : kUnfocused;
  for (const Box& side : sides(snapshot)) {
    compositor::fill(backend, screen, intersection(side, box), bar_color);
  }

  const Box button = close_button(snapshot);
  const Box bar = title_bar(snapshot);
  draw_cross(backend, screen, intersection(bar, box), button, ink);
  const Box room = intersection({bar.left, bar.top, button.left, bar.bottom}, box);
  const auto centered = [&](int height) { return bar.top + (bar.height() - height) / 2; };
  int left = bar.left + pixels(kMargin);
  if (snapshot.icon) {
    const int side = pixels(kIcon);
    draw_icon(backend, screen, room, *snapshot.icon->buffer,
              Box::of({side, side}, {left, centered(side)}));
    left += side + pixels(kMargin / 2);
  }
  if (const PixelBuffer* label = snapshot.style->label.get())
    draw_label(backend, screen, room, *label, {left, centered(label->size().height)}, ink);
}

int Decoration::pixels(double units) const {
  return static_cast<int>(std::lround(units * scale_));
}

Box Decoration::title_bar(const WindowSnapshot& snapshot) const {
  Box bar = outline(snapshot);
  bar.bottom = snapshot.content.top;
  return bar;
}

Box Decoration::close_button(const WindowSnapshot& snapshot) const {
  Box button = title_bar(snapshot);
  button.left = std::max(button.left, button.right - button.height());
  return button;
}

}  // namespace trapeze::daemon
