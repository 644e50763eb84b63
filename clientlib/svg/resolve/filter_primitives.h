#pragma once

#include "svg/style/style.h"
#include "svg/tree/filters.h"

namespace trapeze::svg::filters {

/// Reads what the element of a primitive does. Which inputs it takes is not its concern.
class PrimitiveReader {
 public:
  /// `units` takes the primitive's coordinates to those of the node.
  PrimitiveReader(Document& document, const Element& element, const Style& style,
                  const Transform& units)
      : document_(document), element_(element), style_(style), units_(units) {}

  // Each is for the element of that name. One that cannot work gives a warning and `kNothing`.

  Effect blend() const;
  Effect color_matrix() const;
  Effect component_transfer() const;
  Effect composite() const;
  Effect convolve_matrix() const;
  Effect diffuse_lighting() const;
  Effect displacement_map() const;
  Effect flood() const;
  Effect gaussian_blur() const;
  Effect morphology() const;
  Effect offset() const;
  Effect specular_lighting() const;
  Effect turbulence(const Rect& subregion) const;

  /// `dx` and `dy`, and `stdDeviation`, with `fallback` for what is left out.
  Point shift(double fallback) const;
  Point deviation(double fallback) const;
  /// `flood-color` at `flood-opacity`.
  Color flood_color() const;

  static constexpr Flood kNothing{Color::transparent()};

 private:
  template <typename Value>
  using Choices = std::initializer_list<std::pair<std::string_view, Value>>;

  PrimitiveReader child(const Element& element) const;
  double number(std::string_view name, double fallback) const;
  std::vector<double> numbers(std::string_view name) const;
  /// One number or two, neither negative.
  std::optional<Point> sizes(std::string_view name) const;
  /// The first of `choices` is the default.
  template <typename Value>
  Value choice(std::string_view name, Choices<Value> choices) const;
  void warn_invalid(std::string_view name) const;
  Effect refuse(std::string_view cause) const;

  std::optional<Point> spacing() const;
  Transfer::Table transfer_table(bool is_for_srgb) const;
  Vector3 position(std::string_view x, std::string_view y, std::string_view z) const;
  std::optional<Light> light() const;
  Effect lighting(double gain, std::optional<double> shininess) const;

  Document& document_;
  const Element& element_;
  const Style& style_;
  Transform units_;
};

}  // namespace trapeze::svg::filters
