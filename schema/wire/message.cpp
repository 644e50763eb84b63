#include <wire/message.h>

#include <algorithm>
#include <array>

namespace trapeze::wire {

Message::Message(std::span<const iovec> pieces) {
  for (const iovec& piece : pieces) size_ += piece.iov_len / sizeof(capnp::word);
  words_ = std::make_shared_for_overwrite<std::uint64_t[]>(size_);
  auto* end = reinterpret_cast<std::byte*>(words_.get());
  for (const iovec& piece : pieces)
    end = std::copy_n(static_cast<const std::byte*>(piece.iov_base), piece.iov_len, end);
}

Message Message::heartbeat() {
  // One segment of one word, which is a null root.
  std::array<std::uint32_t, 4> frame{0, 1, 0, 0};
  return Message(std::array{iovec{frame.data(), sizeof frame}});
}

Message::Reader::Reader(const Message& message)
    : reader_({reinterpret_cast<const capnp::word*>(message.words_.get()), message.size_},
              {.traversalLimitInWords = UINT64_MAX}) {}

}  // namespace trapeze::wire
