#pragma once

#include <array>
#include <cstdint>

namespace trapeze::tessellation {

/// An ordered list that also finds a place, or the nearest marked node, in logarithmic time. The
/// nodes are linked both in a ring and as a treap that counts its marks. The caller owns them.
class Sequence {
 public:
  struct Node {
    Node* previous;
    Node* next;
    Node* parent;
    std::array<Node*, 2> children;
    std::uint32_t priority;
    std::int32_t marks;  ///< In this node's subtree.
    bool marked;
  };

  /// Empties the list. `end` stands before the first node and after the last. A list that will stay
  /// short is quicker to walk than to index, and then has no treap.
  void reset(Node& end, bool stays_short) {
    indexed_ = !stays_short;
    end = {.previous = &end, .next = &end, .priority = ~0U};
    end_ = &end;
  }

  /// The last node that `is_before` a place, or the end if none is.
  template <typename IsBefore>
  Node& find(IsBefore is_before) const {
    Node* found = end_;
    while (!indexed_ && found->next != end_ && is_before(*found->next)) found = found->next;
    for (Node* node = end_->children[1]; node != nullptr;) {
      const bool before = is_before(*node);
      found = before ? node : found;
      node = node->children[before];
    }
    return *found;
  }

  void insert_after(Node& previous, Node& node) {
    Node& next = *previous.next;
    node.previous = &previous;
    node.next = &next;
    node.marked = false;
    previous.next = next.previous = &node;
    if (!indexed_) return;

    // One of two neighbours always has a free child on the side of the other.
    const bool below_previous = previous.children[1] == nullptr;
    node.children = {};
    node.marks = 0;
    node.priority = seed_ = seed_ * 1664525 + 1013904223;
    adopt(below_previous ? previous : next, below_previous, &node);
    while (node.priority > node.parent->priority) lift(node);
  }

  /// For a node that is not marked.
  void erase(Node& node) const {
    node.previous->next = node.next;
    node.next->previous = node.previous;
    if (!indexed_) return;
    auto& [left, right] = node.children;
    while (left != nullptr && right != nullptr)
      lift(*node.children[right->priority > left->priority]);
    adopt(*node.parent, node.parent->children[1] == &node, left != nullptr ? left : right);
  }

  void set_marked(Node& node, bool marked) const {
    node.marked = marked;
    if (!indexed_) return;
    for (Node* above = &node; above != nullptr; above = above->parent)
      above->marks += marked ? 1 : -1;
  }

  /// The last marked node before `node`. There must be one.
  Node& marked_before(Node& node) const {
    Node* at = &node;
    while (!indexed_) {
      at = at->previous;
      if (at->marked) return *at;
    }
    while (marks_in(at->children[0]) == 0) {
      while (at->parent->children[0] == at) at = at->parent;
      at = at->parent;
      if (at->marked) return *at;
    }
    for (at = at->children[0];;) {
      const bool further_right = marks_in(at->children[1]) > 0;
      if (!further_right && at->marked) return *at;
      at = at->children[further_right];
    }
  }

 private:
  static std::int32_t marks_in(const Node* node) { return node != nullptr ? node->marks : 0; }

  static void adopt(Node& parent, bool side, Node* child) {
    parent.children[side] = child;
    if (child != nullptr) child->parent = &parent;
  }

  /// Rotates a node above its parent.
  static void lift(Node& node) {
    Node& parent = *node.parent;
    const bool side = parent.children[1] == &node;
    adopt(*parent.parent, parent.parent->children[1] == &parent, &node);
    adopt(parent, side, node.children[!side]);
    adopt(node, !side, &parent);
    node.marks = parent.marks;
    parent.marks =
        marks_in(parent.children[0]) + marks_in(parent.children[1]) + (parent.marked ? 1 : 0);
  }

  Node* end_ = nullptr;
  bool indexed_ = true;
  std::uint32_t seed_ = 0;
};

}  // namespace trapeze::tessellation
