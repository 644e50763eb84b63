#pragma once

#include <capnp/message.h>

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace trapeze::wire {

/// One framed message.
using Frame = kj::ArrayPtr<const capnp::word>;

/// Cuts a stream of bytes into messages, which are read where they arrived. Its memory follows the
/// bytes that have come, and never the size that a header claims.
class FrameReader {
 public:
  static constexpr std::size_t kFirstBytes = 4 << 10;
  /// Enough for any message of the library's that has no outsize list.
  static constexpr std::size_t kOrdinaryBytes = 512 << 10;

  explicit FrameReader(std::size_t limit_bytes) : limit_bytes_(limit_bytes) {}

  /// Room for more of the stream; never empty. Earlier frames are no longer valid.
  std::span<std::byte> space();
  /// The memory that it holds once `space` has been called.
  std::size_t needed_bytes() const;
  /// Takes the first `bytes` of that room as filled.
  void commit(std::size_t bytes) { end_ += bytes; }

  /// The next message, if all of it has come. Throws an `Error` as soon as its header is wrong.
  std::optional<Frame> next();

 private:
  std::byte* bytes() { return reinterpret_cast<std::byte*>(words_.data()); }

  std::size_t limit_bytes_;
  std::vector<std::uint64_t> words_;
  std::size_t begin_ = 0;  // In bytes, and always at a whole word.
  std::size_t end_ = 0;
};

/// Limits under which reading `frame` takes work in proportion to its size, wherever its pointers
/// lead.
capnp::ReaderOptions reader_options(Frame frame);

}  // namespace trapeze::wire
