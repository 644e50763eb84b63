#pragma once

#include "gradients.h"
#include "text/type_case.h"

#include <trapeze/svg.h>

namespace trapeze::svg {

/// What an element takes from where it is used.
struct Scope {
  const Style& style;
  Point viewport;  ///< Its size, in the user's coordinates.
  /// Inside a clip path only geometry counts, and it is painted opaque.
  bool in_clip_path = false;

  Measures measures() const { return style.measures(viewport); }
  /// The same place, for an element with another style.
  Scope with(const Style& other) const { return {other, viewport, in_clip_path}; }
};

/// Walks a document from its root, following references, and builds the tree to draw.
/// `resolver.cpp` has the structure and the shapes, `images.cpp` the images, and `masking.cpp` the
/// clip paths and masks.
class Resolver {
 public:
  /// Marks an element as being resolved, for as long as it lives.
  class Visit {
   public:
    Visit(Resolver& resolver, const Element& element);
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    ~Visit() { trail_.pop_back(); }

   private:
    std::vector<const Element*>& trail_;
  };

  Resolver(Document& document, const SvgOptions& options)
      : document_(document),
        options_(options),
        gradients_(document),
        type_case_(document, options.fonts) {}

  Tree resolve();

  Document& document() const { return document_; }
  TypeCase& type_case() { return type_case_; }

  /// A finished node for an element that draws. `user` is the `use` element that refers to it.
  std::optional<Node> node_for(const Element& element, const Scope& parent,
                               const Element* user = nullptr);
  /// Sets the paints, the pen, the rule and the edges of `shape`, whose bounding box is `box`.
  void dress(Shape& shape, const Element& element, const Scope& scope, const Rect& box);
  /// A finished node for the picture in another file that `element` links to, fitted to `viewport`
  /// as its `preserveAspectRatio` says. Nothing, with a warning, if that cannot be read.
  std::optional<Node> picture(const Element& element, const Scope& scope, const Rect& viewport);
  /// Like `Document::follow`, but also null for a reference that would close a cycle.
  const Element* follow(const Element& from, std::string_view url);
  /// Applies what any element may have: filters, clip path, mask, opacity and blend mode. Then
  /// finishes the node.
  void add_effects(Node& node, const Element& element, const Scope& scope);

 private:
  Group children_of(const Element& element, const Scope& scope);
  Group chosen_child_of(const Element& element, const Scope& scope);
  std::optional<Node> instance(const Element& use, const Scope& scope);
  std::optional<Node> nested_viewport(const Element& element, const Scope& scope,
                                      const Element* user);
  std::optional<Node> view(const Element& element, const Scope& scope, const Rect& viewport);
  std::optional<Node> shape(const Element& element, const Scope& scope);
  std::optional<Paint> paint(const Element& element, const Scope& scope, const PaintValue& value,
                             double opacity, const Rect& box);
  std::optional<Node> image(const Element& element, const Scope& scope);
  /// Decoded once, however often it is used. Null, with a warning, if it cannot be.
  std::shared_ptr<const Image> pixels_of(const Element& element);
  Point root_size(const Measures& measures);

  /// These narrow `node` by what the property of `element` refers to.
  void add_clip_path(Node& node, const Element& element, const Scope& scope);
  void add_mask(Node& node, const Element& element, const Scope& scope);

  Document& document_;
  const SvgOptions& options_;
  Gradients gradients_;
  TypeCase type_case_;
  std::unordered_map<const Element*, std::shared_ptr<const Image>> images_;
  std::size_t image_bytes_ = 0;
  std::vector<const Element*> trail_;  ///< The elements being resolved, the root first.
};

/// Whether its conditional attributes let `element` be drawn.
bool meets_conditions(const Element& element);

/// A finished node of `children` under `transform`.
Node group_node(Group children, const Transform& transform = {});

}  // namespace trapeze::svg
