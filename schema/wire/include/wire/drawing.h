#pragma once

#include <trapeze.capnp.h>
#include <trapeze/composite.h>
#include <wire/outline.h>

#include <span>
#include <string_view>
#include <vector>

// Decoding checks only what the plain values cannot express, and throws an `Error` that reads
// `field: cause`. The rest is for the compositor's `Context`.

namespace trapeze::wire {

/// Throw an `Error` for what no daemon takes and so might not fit a message.
void check_lists(const Composite& request);
void check_title(std::string_view title);

/// The number of integers in the flat list of trapezoids or glyphs.
template <typename Item>
unsigned flat_size(std::span<const Item> items) {
  return static_cast<unsigned>(items.size_bytes() / sizeof(std::int32_t));
}

/// Fills a list of that size.
void encode(std::span<const Trapezoid> trapezoids, capnp::List<std::int32_t>::Builder out);
/// The trapezoids of a flat list, where they lie in the message.
std::span<const Trapezoid> decode(capnp::List<std::int32_t>::Reader in);

void encode(const Composite& request, protocol::Composite::Builder out);
/// The same in fewer steps, for a message that only a daemon of version 2 can get.
void encode_briefly(const Composite& request, protocol::Composite::Builder out);

/// The lists that a decoded operand borrows.
struct OperandLists {
  std::vector<Stop> stops;
  std::vector<double> weights;
};

/// Reads composite requests, and keeps the memory for their lists from one to the next.
class CompositeDecoder {
 public:
  /// The result borrows from the message, and is valid until the next call.
  const Composite& decode(const protocol::Composite::Reader& in);
  /// What takes the place of that request's geometry, or null.
  const Outline* outline() const { return outline_; }

 private:
  Composite request_;
  OutlineDecoder outlines_;
  const Outline* outline_ = nullptr;
  OperandLists source_lists_;
  OperandLists mask_lists_;
};

}  // namespace trapeze::wire
