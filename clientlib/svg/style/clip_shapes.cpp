#include "clip_shapes.h"

#include "svg/parse/css.h"
#include "svg/parse/path_data.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace trapeze::svg {
namespace {

using Four = std::array<Length, 4>;

// One to four lengths, of which the missing ones repeat as those of `margin` do.
std::optional<Four> read_four(Scanner& scanner, std::optional<Length> (*read)(Scanner&)) {
  Four all;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto length = read(scanner);
    if (!length && i == 0) return {};
    all[i] = length.value_or(all[i < 2 ? 0 : i - 2]);
  }
  return all;
}

/// Reads the arguments of a shape's function, in a box of some size at the origin.
class ArgumentReader {
 public:
  ArgumentReader(std::string_view arguments, const Measures& measures)
      : scanner_(arguments), measures_(measures), size_(measures.viewport) {}

  std::optional<Outline> read(std::string_view name) {
    Outline outline;
    if (name == "polygon" || name == "path") outline.rule = rule();
    std::optional<Path> shape = name == "circle"    ? ellipse(true)
                                : name == "ellipse" ? ellipse(false)
                                : name == "polygon" ? polygon()
                                : name == "path"    ? path()
                                : name == "inset"   ? rounded(inset())
                                : name == "rect"    ? rounded(rect())
                                : name == "xywh"    ? rounded(xywh())
                                                    : std::nullopt;
    if (!shape || !scanner_.at_end()) return {};
    outline.path = std::move(*shape);
    return outline;
  }

 private:
  FillRule rule() {
    using enum FillRule;
    const auto rule =
        read_keyword<FillRule>(scanner_, {{"nonzero", nonzero}, {"evenodd", evenodd}});
    if (rule) scanner_.take(',');
    return rule.value_or(nonzero);
  }

  std::optional<Point> point() {
    const auto x = read_length(scanner_);
    const auto y = read_length(scanner_);
    return x && y ? std::optional(Point{measures_.x(*x), measures_.y(*y)}) : std::nullopt;
  }

  std::optional<Path> polygon() {
    std::vector<Point> corners;
    do {
      const auto corner = point();
      if (!corner) return {};
      corners.push_back(*corner);
    } while (scanner_.take(','));
    return Path().add_polygon(corners);
  }

  std::optional<Path> path() {
    std::string_view rest = trimmed(scanner_.rest());
    const auto text = take_string(rest);
    scanner_ = Scanner(rest);
    PathData data = read_path_data(text.value_or(""));
    return text && data.mistake.empty() ? std::optional(std::move(data.path)) : std::nullopt;
  }

  std::optional<Path> ellipse(bool is_circle) {
    // A radius is a length, or else says whether it reaches to the farthest side.
    std::array<std::optional<Length>, 2> lengths;
    std::array<bool, 2> are_far{};
    for (int i = 0; i < (is_circle ? 1 : 2); ++i) {
      are_far[i] = take_keyword(scanner_, "farthest-side");
      if (!are_far[i] && !take_keyword(scanner_, "closest-side")) lengths[i] = read_size(scanner_);
    }
    Point center = size_ * 0.5;
    if (take_keyword(scanner_, "at")) {
      const auto position = read_position(scanner_);
      if (!position) return {};
      center = {measures_.x(position->first), measures_.y(position->second)};
    }
    const auto pick = [&](int i, double a, double b) {
      return are_far[i] ? std::max(std::abs(a), std::abs(b)) : std::min(std::abs(a), std::abs(b));
    };
    Point radii{pick(0, center.x, size_.x - center.x),
                pick(is_circle ? 0 : 1, center.y, size_.y - center.y)};
    if (is_circle) {
      radii.x = radii.y = lengths[0] ? measures_.diagonal(*lengths[0]) : pick(0, radii.x, radii.y);
    } else {
      radii = {lengths[0] ? measures_.x(*lengths[0]) : radii.x,
               lengths[1] ? measures_.y(*lengths[1]) : radii.y};
    }
    return radii.x > 0 && radii.y > 0 ? Path().add_ellipse(center, radii) : Path();
  }

  std::optional<Rect> inset() {
    const auto sides = read_four(scanner_, read_length);
    if (!sides) return {};
    const auto& [top, right, bottom, left] = *sides;
    const Point corner{measures_.x(left), measures_.y(top)};
    return Rect{corner.x, corner.y, size_.x - measures_.x(right) - corner.x,
                size_.y - measures_.y(bottom) - corner.y};
  }

  std::optional<Rect> rect() {
    std::array<double, 4> sides{0, size_.x, size_.y, 0};
    for (std::size_t i = 0; i < sides.size(); ++i) {
      if (take_keyword(scanner_, "auto")) continue;
      const auto side = read_length(scanner_);
      if (!side) return {};
      sides[i] = i % 2 == 0 ? measures_.y(*side) : measures_.x(*side);
    }
    const auto [top, right, bottom, left] = sides;
    return Rect{left, top, right - left, bottom - top};
  }

  std::optional<Rect> xywh() {
    const auto corner = point();
    const auto size = point();
    if (!corner || !size) return {};
    return Rect{corner->x, corner->y, size->x, size->y};
  }

  // `box`, with the corners that `round` gives it.
  std::optional<Path> rounded(const std::optional<Rect>& box) {
    const auto xs = take_keyword(scanner_, "round") ? read_four(scanner_, read_size) : Four{};
    const auto ys = scanner_.take('/') ? read_four(scanner_, read_size) : xs;
    if (!box || !xs || !ys) return {};
    if (!has_area(*box)) return Path();

    // Clockwise from the top left. All shrink alike until those along each side fit.
    std::array<Point, 4> radii;
    for (int i = 0; i < 4; ++i) radii[i] = {measures_.x((*xs)[i]), measures_.y((*ys)[i])};
    const double excess = std::max(
        {1.0, (radii[0].x + radii[1].x) / box->width, (radii[1].y + radii[2].y) / box->height,
         (radii[2].x + radii[3].x) / box->width, (radii[3].y + radii[0].y) / box->height});
    Path path;
    for (int i = 0; i < 4; ++i) {
      const bool is_left = i == 0 || i == 3;
      const Point corner{is_left ? box->x : box->right(), i < 2 ? box->y : box->bottom()};
      Point from = corner + Point{0, (i < 2 ? radii[i].y : -radii[i].y) / excess};
      Point to = corner + Point{(is_left ? radii[i].x : -radii[i].x) / excess, 0};
      if (i % 2 == 1) std::swap(from, to);
      (i == 0 ? path.move_to(from) : path.line_to(from))
          .conic_to(corner, to, std::numbers::sqrt2 / 2);
    }
    return path.close();
  }

  Scanner scanner_;
  Measures measures_;
  Point size_;
};

std::optional<Rect> read_reference_box(Scanner& scanner, const ReferenceBoxes& boxes) {
  return read_keyword<Rect>(scanner, {{"fill-box", boxes.fill},
                                      {"content-box", boxes.fill},
                                      {"padding-box", boxes.fill},
                                      {"stroke-box", boxes.stroke},
                                      {"border-box", boxes.stroke},
                                      {"margin-box", boxes.stroke},
                                      {"view-box", boxes.view}});
}

}  // namespace

std::optional<Outline> read_clip_shape(Scanner& scanner, const ReferenceBoxes& boxes,
                                       const Measures& measures) {
  auto named = read_reference_box(scanner, boxes);
  if (named && scanner.at_end()) return Outline{Path().add_rect(*named)};

  const std::string name = lowered(scanner.word());
  std::string_view rest = scanner.rest();
  if (!take(rest, "(")) return {};
  const std::string_view arguments = take_until(rest, ")");
  if (!take(rest, ")")) return {};
  scanner = Scanner(rest);
  if (!named) named = read_reference_box(scanner, boxes);

  const Rect box = named.value_or(boxes.stroke);
  Measures in_box = measures;
  in_box.viewport = {box.width, box.height};
  auto outline = ArgumentReader(arguments, in_box).read(name);
  if (outline) outline->path = Path().add_path(outline->path, Transform::translation(box.x, box.y));
  return outline;
}

}  // namespace trapeze::svg
