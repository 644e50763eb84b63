#include "lazy_pixels.h"

#include <array>
#include <utility>

namespace trapeze::print {
namespace {

/// Past this, drawing is cheaper than remembering.
constexpr std::size_t kMostQueuedBytes = 256 << 20;

template <typename Item>
std::shared_ptr<const void> own(std::span<const Item>& list) {
  const auto copy = std::make_shared<const std::vector<Item>>(list.begin(), list.end());
  list = *copy;
  return copy;
}

}  // namespace

std::shared_ptr<const void> own_lists(Operand& operand) {
  return std::visit(
      [](auto& content) -> std::shared_ptr<const void> {
        if constexpr (requires { content.stops; }) {
          return own(content.stops);
        } else if constexpr (requires { content.filter; }) {
          if (auto* kernel = std::get_if<Kernel>(&content.filter)) return own(kernel->weights);
        }
        return nullptr;
      },
      operand.content);
}

void LazyPixels::later(Call call, std::size_t bytes) {
  queue_.push_back(std::move(call));
  if ((queued_bytes_ += sizeof(Call) + bytes) > kMostQueuedBytes) now();
}

void LazyPixels::later(Composite request) {
  std::array<std::shared_ptr<const void>, 3> lists{own_lists(request.source)};
  if (request.mask) lists[1] = own_lists(*request.mask);
  std::size_t bytes = sizeof request;
  std::visit(
      [&](auto& geometry) {
        if constexpr (requires { geometry.size_bytes(); }) {
          lists[2] = own(geometry);
          bytes += geometry.size_bytes();
        }
      },
      request.geometry);
  later([request, lists](Device& device) { device.composite(request); }, bytes);
}

Device& LazyPixels::now() {
  queued_bytes_ = 0;
  for (const Call& call : std::exchange(queue_, {})) call(*device_);
  return *device_;
}

}  // namespace trapeze::print
