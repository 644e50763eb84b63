#pragma once

#include "trace.h"

#include <trapeze/pen.h>

#include <span>
#include <vector>

namespace trapeze::tessellation {

/// Cuts contours into dashes. Where a contour is out of view it only keeps count, so a line may be
/// any number of dashes long.
class Dasher {
 public:
  /// Starts on a stroke. False if the pen is solid.
  bool start(const Pen& pen);

  /// Hands the dashes of one contour to `sink`. Throws an `Error` past the stroke's limit of
  /// dashes.
  void cut(std::span<const Segment> contour, bool closed, const View& view,
           const ContourSink& sink);

 private:
  bool is_on() const { return index_ % 2 == 0; }
  void next_length();
  void skip(double distance);
  void end_dash(const ContourSink& sink);

  std::vector<double> lengths_;  ///< An even number.
  double period_ = 0;
  double offset_ = 0;
  double dashes_left_ = 0;

  std::size_t index_ = 0;
  double remaining_ = 0;  ///< Of the dash or gap at `index_`.
  std::vector<Segment> dash_;
  /// The first dash of a closed contour waits for the last, which may run on into it.
  std::vector<Segment> first_dash_;
  bool holds_back_ = false;
};

}  // namespace trapeze::tessellation
