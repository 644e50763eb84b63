#pragma once

#include <atomic>
#include <cstdint>
#include <utility>

namespace trapeze::daemon {

/// The memory that all clients share, so that many connections cannot together take more than the
/// machine has.
class MemoryPool {
 public:
  explicit MemoryPool(std::uint64_t bytes) : bytes_(bytes) {}

  std::uint64_t bytes() const { return bytes_; }
  bool is_half_full() const { return taken_ > bytes_ / 2; }

  /// One client's part, for that client's thread.
  class Share {
   public:
    explicit Share(MemoryPool& pool) : pool_(pool) {}
    Share(const Share&) = delete;
    Share& operator=(const Share&) = delete;
    ~Share() { pool_.taken_ -= bytes_; }

    /// Takes that size even if the pool has too little left.
    void overdraw(std::uint64_t bytes) {
      if (const std::uint64_t before = std::exchange(bytes_, bytes); before != bytes)
        pool_.taken_ += bytes - before;
    }

    /// Returns false, and stays as it was, if the pool has too little left.
    bool resize(std::uint64_t bytes) {
      if (bytes <= bytes_) {
        overdraw(bytes);
        return true;
      }
      std::uint64_t taken = pool_.taken_;
      do {
        if (taken - bytes_ + bytes > pool_.bytes_) return false;
      } while (!pool_.taken_.compare_exchange_weak(taken, taken - bytes_ + bytes));
      bytes_ = bytes;
      return true;
    }

   private:
    MemoryPool& pool_;
    std::uint64_t bytes_ = 0;
  };

 private:
  const std::uint64_t bytes_;
  std::atomic<std::uint64_t> taken_ = 0;
};

}  // namespace trapeze::daemon
