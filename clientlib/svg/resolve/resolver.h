#pragma once

#include "gradients.h"
#include "images.h"
#include "svg/text/text_context.h"

#include <trapeze/svg.h>

namespace trapeze::svg {

/// Where an `a` element leads, if that is on the web or to a mailbox. Otherwise empty.
std::string link_of(const Element& element);

/// Walks a document from its root, following references, and builds the tree to draw.
/// `resolver.cpp` has the structure, `viewports.cpp` the roots and images, `painting.cpp` the
/// shapes, and `masking.cpp` the clip paths and masks.
class Resolver {
 public:
  explicit Resolver(Document& document)
      : document_(document), gradients_(document), images_(document), text_context_(document) {}

  Tree resolve();

  Document& document() const { return document_; }
  TextContext& text_context() { return text_context_; }

  /// A finished node for an element that draws. `user` is the `use` element that refers to it.
  std::optional<Node> node_for(const Element& element, const Scope& parent,
                               const Element* user = nullptr);
  /// The same for all the children of an element, whose own scope is `scope`.
  Group children_of(const Element& element, const Scope& scope);
  /// Sets the paints, the pen, the rule and the edges of `shape`, whose bounding box is `box`.
  void apply_paint(PaintedPath& shape, const Element& element, const Scope& scope, const Rect& box);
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

  /// Has only the element with that id drawn, and those around it.
  void single_out(const std::string& id);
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
  TextContext text_context_;
  /// For each element around the one that is singled out, the child that leads there.
  std::unordered_map<const Element*, const Element*> only_children_;
};

}  // namespace trapeze::svg
