#pragma once

#include <wire/batch.h>
#include <wire/frame_reader.h>

#include <capnp/serialize.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace trapeze::wire {

/// A framed message that this process made and keeps. Copies share its bytes.
class Message {
 public:
  /// Copies what a `Batch` sends.
  explicit Message(std::span<const iovec> pieces);
  /// Empties the batch.
  template <typename Root, typename Item>
  explicit Message(Batch<Root, Item>& batch) {
    batch.send([&](std::span<iovec> pieces) { *this = Message(pieces); });
  }

  /// One with no requests or replies, which says only that its sender is there.
  static Message heartbeat();

  std::span<const std::byte> bytes() const { return std::as_bytes(std::span(words_.get(), size_)); }

  /// Reads a message, which must outlive it.
  class Reader {
   public:
    explicit Reader(const Message& message);
    ~Reader() noexcept {}

    auto requests() { return reader_.getRoot<protocol::Requests>().getRequests(); }
    auto replies() { return reader_.getRoot<protocol::Replies>().getReplies(); }

   private:
    capnp::FlatArrayMessageReader reader_;
  };

 private:
  std::shared_ptr<std::uint64_t[]> words_;
  std::size_t size_ = 0;
};

}  // namespace trapeze::wire
