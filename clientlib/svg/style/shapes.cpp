#include "shapes.h"

#include "svg/parse/path_data.h"

#include <trapeze/error.h>

#include <algorithm>
#include <array>

namespace trapeze::svg {
namespace {

class ShapeReader {
 public:
  ShapeReader(const Element& element, const Scope& scope, Document& document)
      : element_(element),
        measures_(scope.measures()),
        variables_(scope.style.variables.get()),
        path_data_(path_data_of(element, scope.style)),
        document_(document) {}

  void path(Path& out) const {
    PathData data = read_path_data(path_data_);
    if (!data.mistake.empty()) document_.warn(element_, "path data", data.mistake);
    out = std::move(data.path);
  }

  void rect(Path& out) const {
    const Point corner = point("x", "y");
    const Point size = point("width", "height");
    if (size.x <= 0 || size.y <= 0) return;
    const Rect box{corner.x, corner.y, size.x, size.y};
    const Point rounding = radii();
    rounding.x > 0 && rounding.y > 0 ? out.add_rounded_rect(box, rounding) : out.add_rect(box);
  }

  void circle(Path& out) const {
    const double radius = measures_.diagonal(length("r"));
    if (radius > 0) out.add_circle({point("cx", "cy"), radius});
  }

  void ellipse(Path& out) const {
    const Point size = radii();
    if (size.x > 0 && size.y > 0) out.add_ellipse(point("cx", "cy"), size);
  }

  void line(Path& out) const { out.move_to(point("x1", "y1")).line_to(point("x2", "y2")); }

  void polyline(Path& out) const {
    const std::string_view text = element_.attribute("points").value_or("");
    for (Scanner scanner(text); !scanner.at_end(); scanner.take(',')) {
      const auto x = scanner.number();
      scanner.take(',');
      const auto y = scanner.number();
      if (!x || !y) return document_.warn(element_, "points", "points: expected pairs of numbers");
      out.empty() ? out.move_to({*x, *y}) : out.line_to({*x, *y});
    }
  }

  void polygon(Path& out) const {
    polyline(out);
    if (out.points().size() > 1) out.close();
  }

 private:
  std::optional<Length> get(std::string_view name, std::optional<Length> (*read)(Scanner&)) const {
    return document_.get(element_, name, [&](Scanner& scanner) {
      scanner = Scanner(substitute(scanner.rest(), variables_, element_, document_).value_or(""));
      return read(scanner);
    });
  }

  Length length(std::string_view name) const { return get(name, read_length).value_or(Length{}); }

  Point point(std::string_view x, std::string_view y) const {
    return {measures_.x(length(x)), measures_.y(length(y))};
  }

  // A radius that is missing equals the other.
  Point radii() const {
    const auto rx = get("rx", read_size);
    const auto ry = get("ry", read_size);
    const double x = measures_.x(rx.value_or(Length{}));
    const double y = measures_.y(ry.value_or(Length{}));
    return {rx ? x : y, ry ? y : x};
  }

  const Element& element_;
  Measures measures_;
  const Variables* variables_;
  std::string_view path_data_;
  Document& document_;
};

struct ShapeKind {
  std::string_view name;
  void (ShapeReader::*read)(Path&) const;
};

constexpr auto kShapeKinds = std::to_array<ShapeKind>({
    {"path", &ShapeReader::path},
    {"rect", &ShapeReader::rect},
    {"circle", &ShapeReader::circle},
    {"ellipse", &ShapeReader::ellipse},
    {"line", &ShapeReader::line},
    {"polyline", &ShapeReader::polyline},
    {"polygon", &ShapeReader::polygon},
});

const ShapeKind* kind_of(const Element& element) {
  const auto* kind = std::ranges::find(kShapeKinds, element.name, &ShapeKind::name);
  return kind == kShapeKinds.end() ? nullptr : kind;
}

}  // namespace

bool is_shape(const Element& element) {
  return kind_of(element) != nullptr;
}

std::string_view path_data_of(const Element& path, const Style& style) {
  return style.path_data.value_or(path.attribute("d").value_or(""));
}

Path shape_path(const Element& element, const Scope& scope, Document& document) {
  Path path;
  (ShapeReader(element, scope, document).*kind_of(element)->read)(path);
  return path;
}

Pen pen_of(const Style& style, const Measures& measures) {
  Pen pen{.width = measures.diagonal(style.stroke_width),
          .cap = style.cap,
          .join = style.join,
          .miter_limit = style.miter_limit,
          .dash_offset = measures.diagonal(style.dash_offset)};
  for (const Length dash : style.dashes) pen.dashes.push_back(measures.diagonal(dash));
  return pen;
}

PathMeasure measure_path(const Path& path) {
  try {
    return PathMeasure(path);
  } catch (const Error&) {
    return PathMeasure(Path());
  }
}

void calibrate_dashes(PaintedPath& shape, const Element& element, Document& document) {
  const auto stated = document.get(element, "pathLength", read_size);
  if (!stated || stated->value == 0 || shape.pen.dashes.empty()) return;
  const double scale = measure_path(shape.outline.path).length() / stated->value;
  for (double& dash : shape.pen.dashes) dash *= scale;
  shape.pen.dash_offset *= scale;
}

}  // namespace trapeze::svg
