#include "filter_primitives.h"

#include "svg/filters/color_space.h"
#include "svg/limits/filters.h"
#include "svg/math/power.h"
#include "svg/style/matrices.h"

#include <trapeze/trigonometry.h>

#include <fmt/core.h>

#include <numeric>

namespace trapeze::svg::filters {
namespace {

double bounded(double number) {
  return std::clamp(number, -limits::kFilterNumber, limits::kFilterNumber);
}

std::optional<double> read_filter_number(Scanner& scanner) {
  const auto number = scanner.number();
  return number ? std::optional(bounded(*number)) : std::nullopt;
}

std::optional<std::vector<double>> read_numbers(Scanner& scanner) {
  std::vector<double> numbers;
  while (const auto number = read_filter_number(scanner)) {
    numbers.push_back(*number);
    scanner.take(',');
  }
  return numbers;
}

std::optional<Point> read_sizes(Scanner& scanner) {
  const auto x = read_filter_number(scanner);
  const auto y = scanner.take(',') || !scanner.at_end() ? read_filter_number(scanner) : x;
  if (!x || !y || *x < 0 || *y < 0) return {};
  return Point{*x, *y};
}

template <typename Function>
Transfer::Table tabulate(bool is_for_srgb, const Function& function) {
  Transfer::Table table{};
  for (int level = 0; level <= 255; ++level) {
    const double light = filters::light_level(static_cast<std::uint8_t>(level)) / 255.0;
    table[level] =
        is_for_srgb
            ? filters::srgb_level(static_cast<float>(255 * std::clamp(function(light), 0.0, 1.0)))
            : to_channel(function(level / 255.0));
  }
  return table;
}

double interpolate(const std::vector<double>& values, double fraction) {
  const double place = fraction * static_cast<double>(values.size() - 1);
  const auto before = static_cast<std::size_t>(place);
  const std::size_t after = std::min(before + 1, values.size() - 1);
  return values[before] + (place - std::floor(place)) * (values[after] - values[before]);
}

double step_through(const std::vector<double>& values, double fraction) {
  const auto index = static_cast<std::size_t>(fraction * static_cast<double>(values.size()));
  return values[std::min(index, values.size() - 1)];
}

}  // namespace

PrimitiveReader PrimitiveReader::child(const Element& element) const {
  document_.charge(element);
  return {document_, element, style_, units_};
}

double PrimitiveReader::number(std::string_view name, double fallback) const {
  return document_.get(element_, name, read_filter_number).value_or(fallback);
}

std::vector<double> PrimitiveReader::numbers(std::string_view name) const {
  return document_.get(element_, name, read_numbers).value_or(std::vector<double>{});
}

std::optional<Point> PrimitiveReader::sizes(std::string_view name) const {
  return document_.get(element_, name, read_sizes);
}

template <typename Value>
Value PrimitiveReader::choice(std::string_view name, Choices<Value> choices) const {
  const auto read = [&](Scanner& scanner) { return read_keyword<Value>(scanner, choices); };
  return document_.get(element_, name, read).value_or(choices.begin()->second);
}

void PrimitiveReader::warn_invalid(std::string_view name) const {
  document_.warn_invalid(element_, {name, element_.attribute(name).value_or("")});
}

Effect PrimitiveReader::refuse(std::string_view cause) const {
  document_.warn(element_, cause, fmt::format("<{}> draws nothing: {}", element_.name, cause));
  return kNothing;
}

Point PrimitiveReader::shift(double fallback) const {
  return units_.map_vector({number("dx", fallback), number("dy", fallback)});
}

Point PrimitiveReader::deviation(double fallback) const {
  return units_.map_vector(sizes("stdDeviation").value_or(Point{fallback, fallback}));
}

Color PrimitiveReader::flood_color() const {
  return style_.flood_color.resolve(style_.color).faded(style_.flood_opacity);
}

std::optional<Point> PrimitiveReader::spacing() const {
  const auto length = sizes("kernelUnitLength");
  if (!length || length->x == 0 || length->y == 0) return {};
  return units_.map_vector(*length);
}

Effect PrimitiveReader::blend() const {
  return Stack{document_.get(element_, "mode", read_blend_mode).value_or(Operator::over)};
}

Effect PrimitiveReader::color_matrix() const {
  enum class Type : std::uint8_t { matrix, saturate, hue, luminance };
  const Type type = choice<Type>("type", {{"matrix", Type::matrix},
                                          {"saturate", Type::saturate},
                                          {"hueRotate", Type::hue},
                                          {"luminanceToAlpha", Type::luminance}});
  if (type == Type::luminance) return luminance_to_alpha();

  ColorMatrix matrix{};
  const std::vector<double> values = numbers("values");
  if (values.size() != (type == Type::matrix ? matrix.size() : 1)) {
    if (!values.empty()) warn_invalid("values");
    return Shift{};
  }
  if (type == Type::saturate) return saturate(std::max(values[0], 0.0));
  if (type == Type::hue) return hue_rotate(values[0]);
  std::ranges::copy(values, matrix.begin());
  return matrix;
}

Transfer::Table PrimitiveReader::transfer_table(bool is_for_srgb) const {
  enum class Type : std::uint8_t { identity, table, discrete, linear, gamma };
  const Type type = choice<Type>("type", {{"identity", Type::identity},
                                          {"table", Type::table},
                                          {"discrete", Type::discrete},
                                          {"linear", Type::linear},
                                          {"gamma", Type::gamma}});
  if (type == Type::linear) {
    return tabulate(is_for_srgb, [slope = number("slope", 1), intercept = number("intercept", 0)](
                                     double level) { return slope * level + intercept; });
  }
  if (type == Type::gamma) {
    const double amplitude = number("amplitude", 1);
    const double exponent = number("exponent", 1);
    const double offset = number("offset", 0);
    return tabulate(is_for_srgb,
                    [&](double level) { return amplitude * power(level, exponent) + offset; });
  }
  const std::vector<double> values = numbers("tableValues");
  if (type == Type::identity || values.empty()) return tabulate(is_for_srgb, std::identity{});
  const auto look_up = type == Type::table ? interpolate : step_through;
  return tabulate(is_for_srgb, [&](double level) { return look_up(values, level); });
}

Effect PrimitiveReader::component_transfer() const {
  Transfer transfer;
  for (const std::string_view name :
       {"feFuncR", "feFuncG", "feFuncB", "feFuncA", "feFuncR", "feFuncG", "feFuncB"}) {
    const bool is_for_srgb = transfer.tables.size() >= Transfer::kForSrgb;
    const auto& children = element_.children;
    const auto last = std::ranges::find(children.rbegin(), children.rend(), name, &Element::name);
    transfer.tables.push_back(last == children.rend() ? tabulate(is_for_srgb, std::identity{})
                                                      : child(**last).transfer_table(is_for_srgb));
  }
  return transfer;
}

Effect PrimitiveReader::composite() const {
  using enum Operator;
  const auto op = choice<std::optional<Operator>>("operator", {{"over", over},
                                                               {"in", in},
                                                               {"out", out},
                                                               {"atop", atop},
                                                               {"xor", xor_},
                                                               {"lighter", add},
                                                               {"arithmetic", std::nullopt}});
  if (op) return Stack{*op};
  // A stack takes `in2` first, as it lies below, so the two change places here too.
  return Arithmetic{{number("k1", 0), number("k3", 0), number("k2", 0), number("k4", 0)}};
}

Effect PrimitiveReader::convolve_matrix() const {
  const Point sides = sizes("order").value_or(Point{3, 3});
  const Size order{static_cast<int>(sides.x), static_cast<int>(sides.y)};
  std::vector<double> weights = numbers("kernelMatrix");
  if (weights.empty() || std::ssize(weights) != std::int64_t{order.width} * order.height) {
    return refuse("kernelMatrix does not have as many numbers as order says");
  }
  if (std::max(order.width, order.height) > limits::kFilterKernelSide) {
    document_.fail(element_, fmt::format("a filter's kernel has more than {} weights along a side",
                                         limits::kFilterKernelSide));
  }
  const Offset middle{order.width / 2, order.height / 2};
  const Offset target{static_cast<int>(number("targetX", middle.x)),
                      static_cast<int>(number("targetY", middle.y))};
  if (!Box::of(order).contains(Box::of({1, 1}, target))) {
    return refuse("targetX or targetY lies outside the kernel");
  }

  // Decimal weights that are meant to cancel leave a little over.
  constexpr double kAlmostZero = 1e-9;
  double divisor = number("divisor", 0);
  if (divisor == 0) divisor = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (std::abs(divisor) < kAlmostZero) divisor = 1;
  for (double& weight : weights) weight /= divisor;
  std::ranges::reverse(weights);
  return Convolution{order,
                     std::move(weights),
                     target,
                     number("bias", 0),
                     choice<Extend>("edgeMode", {{"duplicate", Extend::pad},
                                                 {"wrap", Extend::repeat},
                                                 {"none", Extend::none}}),
                     choice<bool>("preserveAlpha", {{"false", false}, {"true", true}}),
                     spacing()};
}

Effect PrimitiveReader::displacement_map() const {
  const auto channel = [&](std::string_view name) {
    return choice<std::uint8_t Color::*>(
        name,
        {{"A", &Color::alpha}, {"R", &Color::red}, {"G", &Color::green}, {"B", &Color::blue}});
  };
  const double scale = number("scale", 0);
  return Displacement{units_.map_vector({scale, scale}), channel("xChannelSelector"),
                      channel("yChannelSelector")};
}

Effect PrimitiveReader::flood() const {
  return Flood{flood_color()};
}

Effect PrimitiveReader::gaussian_blur() const {
  if (deviation(0) == Point{}) return Shift{};
  return GaussianBlur{deviation(0), choice<Extend>("edgeMode", {{"none", Extend::none},
                                                                {"duplicate", Extend::pad},
                                                                {"wrap", Extend::repeat}})};
}

Effect PrimitiveReader::morphology() const {
  const Point radius = sizes("radius").value_or(Point{});
  if (radius == Point{}) return Shift{};
  return Morphology{units_.map_vector(radius),
                    choice<bool>("operator", {{"erode", false}, {"dilate", true}})};
}

Effect PrimitiveReader::offset() const {
  return Shift{shift(0)};
}

Effect PrimitiveReader::turbulence(const Rect& subregion) const {
  const double octaves = number("numOctaves", 1);
  if (octaves < 0) warn_invalid("numOctaves");
  const bool stitches = choice<bool>("stitchTiles", {{"noStitch", false}, {"stitch", true}});
  return Turbulence{sizes("baseFrequency").value_or(Point{}),
                    std::clamp(static_cast<int>(octaves), 0, limits::kFilterOctaves),
                    static_cast<int>(number("seed", 0)),
                    choice<bool>("type", {{"turbulence", false}, {"fractalNoise", true}}),
                    stitches ? std::optional(subregion) : std::nullopt};
}

Vector3 PrimitiveReader::position(std::string_view x, std::string_view y,
                                  std::string_view z) const {
  const Point place = units_({number(x, 0), number(y, 0)});
  return {place.x, place.y, number(z, 0) * depth_scale(units_)};
}

std::optional<Light> PrimitiveReader::light() const {
  if (element_.name == "feDistantLight") {
    const Point around = direction(number("azimuth", 0));
    const Point up = direction(number("elevation", 0));
    return Light{{around.x * up.x, around.y * up.x, up.y}, true};
  }
  if (element_.name == "fePointLight") return Light{position("x", "y", "z")};
  if (element_.name != "feSpotLight") return {};
  const double exponent = number("specularExponent", 1);
  if (exponent < 0) warn_invalid("specularExponent");
  return Light{
      position("x", "y", "z"), false,
      Light::Beam{position("pointsAtX", "pointsAtY", "pointsAtZ"), exponent < 0 ? 1 : exponent,
                  std::max(0.0, direction(number("limitingConeAngle", 90)).x)}};
}

Effect PrimitiveReader::lighting(double gain, std::optional<double> shininess) const {
  for (const Element* source : element_.children) {
    if (const auto found = child(*source).light()) {
      return Lighting{*found,
                      style_.lighting_color.resolve(style_.color),
                      number("surfaceScale", 1),
                      gain,
                      shininess,
                      spacing()};
    }
  }
  return refuse("it has no light source");
}

Effect PrimitiveReader::diffuse_lighting() const {
  return lighting(number("diffuseConstant", 1), std::nullopt);
}

Effect PrimitiveReader::specular_lighting() const {
  const double shininess = number("specularExponent", 1);
  if (shininess < 1 || shininess > 128) return refuse("specularExponent must be from 1 to 128");
  return lighting(number("specularConstant", 1), shininess);
}

}  // namespace trapeze::svg::filters
