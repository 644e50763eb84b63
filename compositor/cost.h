// What a job takes, known before any of it is drawn. The estimate is a formula of the request
// alone, so whether a request is refused never depends on the machine, its load or the back end.
#pragma once

#include <compositor/backend.h>
#include <compositor/budget.h>

namespace trapeze::compositor {

/// In the units of a `Budget`.
struct Cost {
  double work = 0;
  double scratch_bytes = 0;
};

/// Scratch memory up to this much is not charged, so that a client whose memory is full can still
/// draw.
inline constexpr std::uint64_t kFreeScratchBytes = 1 << 20;

/// Of making `part` of a filtered image.
Cost filter_cost(const Filter& filter, Size image, Size part);

/// An upper bound, within a modest factor. It looks at each trapezoid and glyph, and leaves out
/// `outline_work`.
Cost estimate(const Job& job);

/// A far looser bound that looks at none of them, and settles nearly every request. If it is false,
/// only `estimate` can tell.
bool is_surely_within(const Job& job, const Budget& budget);

/// What a job's seamless target adds to its `estimate`. The bytes are the most that the target may
/// grow by. They depend on the samples there, and so on nothing but the requests so far. It looks
/// closely only if a glance finds more than the budget.
Cost seamless_cost(const Job& job, const Budget& budget);

struct MeshExtent {
  Box area;  ///< Around the pixels that it covers.
  double work = 0;
};

/// For the pixels of `within`. The mesh's lists have been checked.
MeshExtent measure(const Mesh& mesh, const Box& within);

}  // namespace trapeze::compositor
