#pragma once

#include "svg/style/style.h"

namespace trapeze::svg {

/// Turns a document's gradient elements into paints, reading each only once.
class Gradients {
 public:
  explicit Gradients(Document& document) : document_(document) {}

  static bool is_gradient(const Element& element);

  /// How `gradient` paints a shape with the bounding box `box`; nothing if it paints nothing.
  /// `fallback` is for a gradient with no stops, or one that is relative to a box with no area.
  std::optional<Paint> paint(const Element& gradient, const Rect& box, Point viewport,
                             const std::optional<Paint>& fallback);

 private:
  /// A gradient with all that it takes from those that it refers to.
  struct Definition {
    std::vector<const Element*> chain;  ///< Itself first.
    std::shared_ptr<const std::vector<Stop>> stops;
    Units units = Units::bounding_box;
    Extend extend = Extend::pad;
    Style style;  ///< With `gradientTransform` as its transform.
  };

  const Definition& define(const Element& gradient);

  std::shared_ptr<const std::vector<Stop>> stops_of(const Element& gradient);
  Length coordinate(const Definition& definition, std::string_view name, Length otherwise);

  Document& document_;
  std::unordered_map<const Element*, Definition> definitions_;
  std::unordered_map<const Element*, std::shared_ptr<const std::vector<Stop>>> stops_;
};

}  // namespace trapeze::svg
