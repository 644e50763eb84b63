#pragma once

#include <wire/descriptor.h>

#include <cstddef>
#include <memory>
#include <vector>

namespace trapeze::display {

/// A few sealed memfds that carry pixels to the daemon, over and over. A new memfd for each image
/// would be slower than the socket, since the system must find, clear and free all of its pages.
class SharedBuffers {
 public:
  static constexpr std::size_t kBytes = 1 << 20;

  struct Unmap {
    void operator()(std::byte* data) const;
  };
  /// `kBytes` of memory, and the descriptor that shares it.
  struct Buffer {
    wire::Descriptor memfd;
    std::unique_ptr<std::byte, Unmap> data;
  };

  /// Makes the buffers on first use. Returns false if the system will not make any.
  bool prepare();

  bool all_lent() const { return lent_ == buffers_.size(); }
  /// A buffer that the daemon is not reading. Requires `!all_lent()`.
  const Buffer& lend() { return buffers_[lent_++]; }
  /// Frees every buffer for another use, once the daemon has caught up.
  void take_back() { lent_ = 0; }

 private:
  std::vector<Buffer> buffers_;
  std::size_t lent_ = 0;
};

}  // namespace trapeze::display
