#include <trapeze/error.h>
#include <wire/frame_reader.h>
#include <wire/sizes.h>

#include <capnp/serialize.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstring>

namespace trapeze::wire {
namespace {

constexpr std::size_t kWord = sizeof(capnp::word);
constexpr std::uint32_t kSegments = 512;  // As in Cap'n Proto's own stream reader.
constexpr int kNesting = 16;

}  // namespace

// It starts with room for a greeting. What an outsize message took goes back after that message.
std::size_t FrameReader::needed_bytes() const {
  const std::size_t held = words_.size() * kWord;
  const std::size_t unread = end_ - begin_;
  if (held == 0) return kFirstBytes;
  if (held == kFirstBytes && end_ == held) return 2 * kBatchBytes;
  if (unread == held) return std::min(2 * held, limit_bytes_);
  return unread == 0 ? std::min(held, kOrdinaryBytes) : held;
}

std::span<std::byte> FrameReader::space() {
  if (begin_ > 0) {
    std::memmove(bytes(), bytes() + begin_, end_ - begin_);
    end_ -= begin_;
    begin_ = 0;
  }
  if (const std::size_t words = needed_bytes() / kWord; words != words_.size()) {
    std::vector<std::uint64_t> room(words);
    std::copy_n(bytes(), end_, reinterpret_cast<std::byte*>(room.data()));
    words_ = std::move(room);
  }
  return {bytes() + end_, words_.size() * kWord - end_};
}

std::optional<Frame> FrameReader::next() {
  const Frame arrived(reinterpret_cast<const capnp::word*>(bytes() + begin_),
                      (end_ - begin_) / kWord);
  if (arrived.size() == 0) return std::nullopt;

  std::uint32_t last_segment = 0;
  std::memcpy(&last_segment, arrived.begin(), sizeof last_segment);
  if (last_segment >= kSegments) {
    throw Error(ErrorKind::quota,
                fmt::format("{} segments: the limit is {}", last_segment + 1ULL, kSegments));
  }
  const std::size_t words = capnp::expectedSizeInWordsFromPrefix(arrived);
  if (words > limit_bytes_ / kWord) {
    throw Error(ErrorKind::quota,
                fmt::format("{} bytes: the limit is {}", words * kWord, limit_bytes_));
  }
  if (words > arrived.size()) return std::nullopt;
  begin_ += words * kWord;
  return arrived.slice(0, words);
}

capnp::ReaderOptions reader_options(Frame frame) {
  // Decoding follows a pointer once, so only a message whose parts overlap can spend this much.
  return {.traversalLimitInWords = 4 * frame.size() + 1024, .nestingLimit = kNesting};
}

}  // namespace trapeze::wire
