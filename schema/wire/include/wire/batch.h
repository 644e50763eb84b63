#pragma once

#include <trapeze.capnp.h>
#include <wire/sizes.h>

#include <capnp/message.h>
#include <sys/uio.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <vector>

namespace trapeze::wire {

static_assert(std::endian::native == std::endian::little,
              "Segment tables, trapezoids and pixels travel as they lie in memory.");

/// A message of requests or of replies that grows an item at a time. Every message is built in the
/// same arena and sent from there, so an item costs no allocation and no copy.
template <typename Root, typename Item>
class Batch {
 public:
  explicit Batch(std::size_t full_bytes = kBatchBytes) : full_bytes_(full_bytes) {
    if (!arena_) throw std::bad_alloc();
    start();
  }
  // Cap'n Proto's destructors may throw, and would pass that on to every class that holds a batch.
  ~Batch() noexcept {}

  /// A blank item at the end. It is valid until the next call.
  typename Item::Builder add() {
    if (count_ == items_.size()) resize(2 * count_);
    return items_[count_++];
  }

  /// The same, but a copy of `item`.
  typename Item::Builder add(typename Item::Reader item) {
    add();
    items_.setWithCaveats(count_ - 1, item);
    return items_[count_ - 1];
  }

  bool empty() const { return count_ == 0; }
  /// Whether it is time to send.
  bool full() { return bytes() >= full_bytes_; }
  /// Sets the size at which it is.
  void set_full_bytes(std::size_t bytes) { full_bytes_ = bytes; }
  std::size_t full_bytes() const { return full_bytes_; }

  /// Gives the framed message to `write` as a span of `iovec`, then starts afresh, even if that
  /// throws.
  template <typename Write>
  void send(Write&& write) {
    KJ_DEFER(start());
    write(frame());
  }

  /// Gives each item to `take` instead.
  template <typename Take>
  void drain(const Take& take) {
    if (empty()) return;
    KJ_DEFER(start());
    for (unsigned i = 0; i < count_; ++i) take(items_[i].asReader());
  }

 private:
  static constexpr std::size_t kArenaWords = (kPartBytes + 4 * kBatchBytes) / sizeof(capnp::word);

  struct Free {
    void operator()(capnp::word* words) const { std::free(words); }
  };

  std::size_t bytes() { return message_->sizeInWords() * sizeof(capnp::word); }

  // A list has its length from birth. If that is too short, every item has to move, and if it is
  // too long, it leaves a gap of zeros. So it is the last message's, or a little more than will
  // fill this one if that was sent for being full.
  unsigned likely_count() {
    if (count_ == 0) return 1;
    // What passed the limit was mostly a list that had to grow, or one large item.
    const std::size_t last_bytes = std::min(bytes(), full_bytes_at_start_);
    const auto to_fill = static_cast<unsigned>(count_ * full_bytes_ / last_bytes * 17 / 16 + 1);
    return 2 * last_bytes >= full_bytes_ ? to_fill : count_;
  }

  void start() {
    const unsigned length = likely_count();
    full_bytes_at_start_ = full_bytes_;
    list_ = {};
    message_.emplace(kj::arrayPtr(arena_.get(), kArenaWords));
    root_ = message_->initRoot<Root>();
    list_ = message_->getOrphanage().newOrphan<capnp::List<Item>>(length);
    items_ = list_.get();
    count_ = 0;
  }

  void resize(unsigned length) {
    list_.truncate(length);
    items_ = list_.get();
  }

  std::span<iovec> frame() {
    resize(count_);
    adopt(root_, kj::mv(list_));

    const auto segments = message_->getSegmentsForOutput();
    table_.assign(1, static_cast<std::uint32_t>(segments.size() - 1));
    pieces_.resize(1);
    for (const auto& segment : segments) {
      table_.push_back(static_cast<std::uint32_t>(segment.size()));
      pieces_.push_back({const_cast<capnp::word*>(segment.begin()), segment.asBytes().size()});
    }
    if (table_.size() % 2 != 0) table_.push_back(0);
    pieces_.front() = {table_.data(), table_.size() * sizeof(std::uint32_t)};
    return pieces_;
  }

  static void adopt(protocol::Requests::Builder root,
                    capnp::Orphan<capnp::List<protocol::Request>> list) {
    root.adoptRequests(kj::mv(list));
  }
  static void adopt(protocol::Replies::Builder root,
                    capnp::Orphan<capnp::List<protocol::Reply>> list) {
    root.adoptReplies(kj::mv(list));
  }

  // The builder needs zeros and leaves zeros behind. `calloc` gives them without touching a page.
  std::unique_ptr<capnp::word, Free> arena_{
      static_cast<capnp::word*>(std::calloc(kArenaWords, sizeof(capnp::word)))};
  std::optional<capnp::MallocMessageBuilder> message_;
  typename Root::Builder root_{nullptr};
  capnp::Orphan<capnp::List<Item>> list_;
  typename capnp::List<Item>::Builder items_;
  unsigned count_ = 0;
  std::size_t full_bytes_;
  std::size_t full_bytes_at_start_ = 0;
  std::vector<std::uint32_t> table_;
  std::vector<iovec> pieces_;
};

/// What is left of `pieces` once their first `bytes` are sent.
inline std::span<iovec> skip(std::span<iovec> pieces, std::size_t bytes) {
  for (; !pieces.empty() && bytes >= pieces.front().iov_len; pieces = pieces.subspan(1)) {
    bytes -= pieces.front().iov_len;
  }
  if (!pieces.empty()) {
    iovec& rest = pieces.front();
    rest = {static_cast<std::byte*>(rest.iov_base) + bytes, rest.iov_len - bytes};
  }
  return pieces;
}

using RequestBatch = Batch<protocol::Requests, protocol::Request>;
using ReplyBatch = Batch<protocol::Replies, protocol::Reply>;

}  // namespace trapeze::wire
