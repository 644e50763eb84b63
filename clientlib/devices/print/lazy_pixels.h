#pragma once

#include <trapeze/device.h>

#include <functional>
#include <vector>

namespace trapeze::print {

/// A memory device that puts off its work until pixels are read, which for most documents is never.
class LazyPixels {
 public:
  using Call = std::function<void(Device&)>;

  /// Queues a call that is known to be valid, and that holds so many bytes.
  void later(Call call, std::size_t bytes = 0);
  /// The same for a request, whose lists it copies.
  void later(Composite request);
  /// The device, once it has caught up.
  Device& now();

 private:
  std::shared_ptr<Device> device_ = memory_device();
  std::vector<Call> queue_;
  std::size_t queued_bytes_ = 0;
};

/// Points an operand's stops or weights at a copy of them, and returns the copy's owner.
std::shared_ptr<const void> own_lists(Operand& operand);

}  // namespace trapeze::print
