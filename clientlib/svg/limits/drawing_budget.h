#pragma once

#include <trapeze/geometry.h>

#include <cstdint>
#include <utility>

namespace trapeze::svg {

/// The memory for layers and the work on filters that are left to one drawing of a document.
class DrawingBudget {
 public:
  /// Counts a surface against the limit on layers, for as long as it lives.
  class Reservation {
   public:
    Reservation(Reservation&& other) noexcept
        : budget_(other.budget_), pixels_(std::exchange(other.pixels_, 0)) {}
    Reservation& operator=(Reservation&&) = delete;
    ~Reservation() { budget_.reserved_pixels_ -= pixels_; }

   private:
    friend class DrawingBudget;
    Reservation(DrawingBudget& budget, std::int64_t pixels) : budget_(budget), pixels_(pixels) {}

    DrawingBudget& budget_;
    std::int64_t pixels_;
  };

  /// Both limits grow with the size of the picture.
  explicit DrawingBudget(Size picture);

  /// To be called before a surface of `size` is made. Throws an `Error` past the limit.
  [[nodiscard]] Reservation reserve(Size size);
  /// To be called before a filter does `work`. Throws an `Error` past the limit on all of them.
  void spend_on_filter(double work);

 private:
  std::int64_t most_pixels_;
  std::int64_t reserved_pixels_ = 0;
  double filter_work_left_;
};

using Reservation = DrawingBudget::Reservation;

}  // namespace trapeze::svg
