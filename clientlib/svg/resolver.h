#pragma once

#include "gradients.h"
#include "images.h"
#include "text/type_case.h"

#include <trapeze/svg.h>

namespace trapeze::svg {

struct Context;

/// What an element takes from where it is used.
struct Scope {
  const Style& style;
  Point viewport;  ///< Its size, in the user's coordinates.
  /// Inside a clip path only geometry counts, and it is painted opaque.
  bool in_clip_path = false;
  Transform to_page;  ///< From the user's coordinates to the drawing's pixels.
  Context* context = nullptr;

  Measures measures() const { return style.measures(viewport); }
  /// The same place, for an element with another style.
  Scope with(const Style& other) const { return {other, viewport, in_clip_path, to_page, context}; }
  /// The same, with coordinates that `transform` maps to these.
  Scope under(const Transform& transform) const {
    return {style, viewport, in_clip_path, to_page * transform, context};
  }
};

/// The `use` element, or the marked shape, whose paints `context-fill` and `context-stroke` mean.
struct Context {
  const Scope& scope;
  Rect box;
  bool lends_server = false;  ///< Whether one was taken that depends on where it lies.
};

/// Walks a document from its root, following references, and builds the tree to draw.
/// `resolver.cpp` has the structure, `viewports.cpp` the roots and images, `painting.cpp` the
/// shapes, and `masking.cpp` the clip paths and masks.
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
        gradients_(document),
        images_(document),
        type_case_(document, options.fonts) {}

  Tree resolve();

  Document& document() const { return document_; }
  TypeCase& type_case() { return type_case_; }

  /// A finished node for an element that draws. `user` is the `use` element that refers to it.
  std::optional<Node> node_for(const Element& element, const Scope& parent,
                               const Element* user = nullptr);
  /// The same for all the children of an element, whose own scope is `scope`.
  Group children_of(const Element& element, const Scope& scope);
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
  std::optional<Node> content_of(const Element& element, const Scope& scope, const Element* user);
  Group chosen_child_of(const Element& element, const Scope& scope);
  std::optional<Node> instance(const Element& use, const Scope& scope);

  /// A group with all that a file draws on a page of `size`.
  Node root_node(const Element& root, Point size, const Transform& to_page);
  /// Gives that group its background and its edge.
  void frame(Node& page, const Element& root, Point size);
  std::optional<Node> nested_viewport(const Element& element, const Scope& scope,
                                      const Element* user);
  /// The children of an `svg` or a `symbol`, with its view box fitted to `viewport`.
  std::optional<Node> view(const Element& element, const Scope& scope, const Rect& viewport);
  std::optional<Node> image(const Element& element, const Scope& scope);
  Point size_of(const Images::Picture& picture);
  Fit fit_of(const Element& element);

  std::optional<Node> shape(const Element& element, const Scope& scope);
  std::optional<Paint> paint(const PaintValue& value, const Scope& scope, const Rect& box);
  std::optional<Paint> context_paint(PaintValue InheritedStyle::*which, const Scope& scope);

  /// These narrow `node` by what the property of `element` refers to.
  void add_clip_path(Node& node, const Element& element, const Scope& scope);
  void add_mask(Node& node, const Element& element, const Scope& scope);

  Document& document_;

  Gradients gradients_;
  Images images_;
  TypeCase type_case_;
  std::vector<const Element*> trail_;  ///< The elements being resolved, the root first.
};

/// Whether its conditional attributes let `element` be drawn.
bool meets_conditions(const Element& element);

}  // namespace trapeze::svg
