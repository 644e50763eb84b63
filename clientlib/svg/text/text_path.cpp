#include "text_path.h"

#include "svg/parse/path_data.h"
#include "svg/style/shapes.h"

#include <cmath>

namespace trapeze::svg {
namespace {

struct Guide {
  Path path;
  /// What its `pathLength` makes of a unit of distance.
  double unit = 1;
};

std::optional<double> read_path_length(Scanner& scanner) {
  const auto length = scanner.number();
  return length > 0.0 ? length : std::nullopt;
}

// Whether it is the right.
std::optional<bool> read_side(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"left", false}, {"right", true}});
}

Guide guide_of(const Element& element, const Scope& scope, Document& document) {
  if (const auto data = element.attribute("path")) {
    PathData own = read_path_data(*data);
    if (!own.mistake.empty()) document.warn_invalid(element, {"path", *data});
    if (!own.path.empty()) return {std::move(own.path)};
  }
  const std::string_view href = element.attribute("href").value_or("#");
  const Element* shape = document.follow(element, href);
  if (shape == nullptr) return {};
  if (!is_shape(*shape)) {
    document.warn_invalid(element, {"href", href});
    return {};
  }
  const Style style = style_in_place(*shape, document);
  Guide guide;
  guide.path.add_path(shape_path(*shape, scope.with(style), document),
                      style.placement(scope.viewport));
  if (const auto stated = document.get(*shape, "pathLength", read_path_length)) {
    guide.unit = measure_path(guide.path).length() / *stated;
  }
  return guide;
}

}  // namespace

std::optional<TextPath> TextPath::read(TextContext& text_context, const Element& element,
                                       const Scope& scope) {
  Document& document = text_context.document();
  const Guide guide = guide_of(element, scope, document);
  text_context.spend(element, guide.path.points().size() / limits::kPointsPerCharacter);
  TextPath result(measure_path(guide.path));
  const double length = result.measure_.length();
  if (!(length > 0 && length < limits::kTextLength)) return {};

  if (element.attribute("method") == "stretch")
    document.warn_unsupported(element, "method='stretch'");
  const Length start = document.get(element, "startOffset", read_length).value_or(Length{});
  // A percentage is of the path's length, and the rest is in the units of its `pathLength`.
  const double share = start.unit == Length::Unit::percent ? length * start.value / 100 : 0;
  result.start_ = bounded(share + scope.measures().resolve(start, 0) * guide.unit);
  result.reversed_ = document.get(element, "side", read_side).value_or(false);
  return result;
}

std::optional<Transform> TextPath::frame(double distance, double lead) const {
  const double length = measure_.length();
  const double first = measure_.is_loop() ? -lead * length : -start_;
  if (!(first <= distance && distance <= first + length)) return {};
  distance += start_;
  if (measure_.is_loop()) distance -= std::floor(distance / length) * length;
  const auto [point, tangent] = measure_.at(reversed_ ? length - distance : distance);
  const Point ahead = reversed_ ? -tangent : tangent;
  return Transform{ahead.x, ahead.y, -ahead.y, ahead.x, point.x, point.y};
}

}  // namespace trapeze::svg
