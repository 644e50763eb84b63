#pragma once

#include <wire/descriptor.h>

#include <sys/eventfd.h>

#include <utility>

namespace trapeze::wire {

/// A flag that `poll` can wait for. Only a change costs a system call.
class Bell {
 public:
  /// Readable while it rings. The first call makes it, or throws.
  const Descriptor& descriptor() {
    if (descriptor_) return descriptor_;
    descriptor_ = Descriptor(eventfd(is_ringing_ ? 1 : 0, EFD_CLOEXEC | EFD_NONBLOCK));
    if (!descriptor_) throw_errno(ErrorKind::quota, "cannot make a descriptor for events");
    return descriptor_;
  }

  void set(bool rings) {
    if (std::exchange(is_ringing_, rings) == rings || !descriptor_) return;
    eventfd_t count = 1;
    rings ? eventfd_write(descriptor_.get(), count) : eventfd_read(descriptor_.get(), &count);
  }

 private:
  Descriptor descriptor_;
  bool is_ringing_ = false;
};

}  // namespace trapeze::wire
