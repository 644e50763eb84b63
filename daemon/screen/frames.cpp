#include "screen/frames.h"

#include <algorithm>
#include <utility>

namespace trapeze::daemon {

void Frames::present(compositor::Backend& backend, const compositor::PixelBuffer& surface,
                     Screen& screen, WindowId window) {
  screen.wait_for_end_of(back_read_until_);
  if (!back_ || back_->size() != surface.size()) {
    back_.reset();
    back_ = backend.create_buffer(surface.size(), surface.format());
    back_lacks_.add(surface.bounds());
  }

  std::vector<Box> changed = unpresented_.boxes();
  for (Box& box : changed) {
    box = intersection(box, surface.bounds());
    back_lacks_.add(box);
  }
  for (const Box& box : back_lacks_.boxes()) backend.mirror(*back_, surface, box);
  // Only now, since a copy can run out of video memory.
  unpresented_ = back_lacks_ = {};

  std::swap(front_, back_);
  back_read_until_ = screen.present(window, front_, changed);
  for (const Box& box : changed) back_lacks_.add(box);
  if (back_ && back_->size() != surface.size()) back_.reset();
}

std::uint64_t Frames::keep_only_shown(const compositor::Backend& backend) {
  back_.reset();
  return front_ ? backend.bytes_for(front_->size(), front_->format()) : 0;
}

std::uint64_t Frames::bytes_for(const compositor::Backend& backend, Size size,
                                Format format) const {
  const std::uint64_t pixels = backend.bytes_for(size, format);
  return 2 * std::max(pixels, front_ ? backend.bytes_for(front_->size(), format) : 0);
}

}  // namespace trapeze::daemon
