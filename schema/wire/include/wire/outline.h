// Outlines on the wire: as they lie in memory, or in a form that a compressor finds again in the
// next frame.
//
// Differences between corners do not change when a drawing moves. To survive a zoom as well, each
// is split into a coarse count of steps that grow with the drawing, and a fine remainder of one
// byte. Only the remainders are then new.
#pragma once

#include <trapeze.capnp.h>
#include <trapeze/composite.h>
#include <values/outline.h>

#include <cstdint>
#include <vector>

namespace trapeze::wire {

/// The first form, which is the quicker where nothing compresses it.
void encode_plainly(const Outline& outline, protocol::Outline::Builder out);

/// The second. Each keeps its memory from one outline to the next.
class OutlineEncoder {
 public:
  /// `zoom` is anything in proportion to the drawing's size. It changes no corner.
  void encode(const Outline& outline, double zoom, protocol::Outline::Builder out);
  /// Makes it the geometry of `out`, which holds `request` already. `from_path` is what placed it.
  /// The area and the offset may change, to others that draw the same.
  void encode(const Outline& outline, const Transform& from_path, const Composite& request,
              protocol::Composite::Builder out);

 private:
  std::vector<std::int16_t> coarse_;
};

class OutlineDecoder {
 public:
  /// The result may borrow from the message, and is valid until the next call. Throws an `Error`
  /// for lists that do not agree.
  const Outline& decode(const protocol::Outline::Reader& in);

 private:
  std::span<const FixedPoint> add_up_differences(const protocol::Outline::Reader& in);

  Outline outline_;
  std::vector<FixedPoint> corners_;
  std::vector<std::uint32_t> ends_;
};

}  // namespace trapeze::wire
