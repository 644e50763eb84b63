#include "drawing_budget.h"

#include "document.h"
#include "filters.h"

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::svg {

DrawingBudget::DrawingBudget(Size picture)
    : most_pixels_(std::max(limits::kLayerPixels,
                            limits::kLayers * std::int64_t{picture.width} * picture.height)),
      filter_work_left_(limits::kFilterWork +
                        limits::kDrawingWorkPerPixel * picture.width * picture.height) {}

Reservation DrawingBudget::reserve(Size size) {
  const std::int64_t pixels = std::int64_t{size.width} * size.height;
  if (reserved_pixels_ + pixels > most_pixels_) {
    throw Error(ErrorKind::quota,
                fmt::format("groups, masks, patterns and filters need more than {} pixels at once",
                            most_pixels_));
  }
  reserved_pixels_ += pixels;
  return {*this, pixels};
}

void DrawingBudget::spend_on_filter(double work) {
  filter_work_left_ -= work;
  if (filter_work_left_ >= 0) return;
  throw Error(
      ErrorKind::quota,
      fmt::format(
          "the filters together take more work than the limit of {} units, and {} for each pixel",
          limits::kFilterWork, limits::kDrawingWorkPerPixel));
}

}  // namespace trapeze::svg
