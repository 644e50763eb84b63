#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>

namespace trapeze {

/// Working memory for plain values, which a hot loop may write with no checks. It starts as zeros,
/// on a cache line, and the pages that go unused are never touched.
template <typename T>
class Scratch {
 public:
  static_assert(std::is_trivially_copyable_v<T>);

  /// Room for `count` values. If it has to grow, it starts afresh.
  T* reserve(std::size_t count) {
    if (count > capacity_) [[unlikely]]
      grow(count + count / 2);
    return data_;
  }

  T* data() const { return data_; }
  T& operator[](std::size_t index) const { return data_[index]; }
  std::size_t held_bytes() const { return capacity_ * sizeof(T); }

 private:
  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };

  [[gnu::noinline]] void grow(std::size_t count) {
    constexpr std::size_t kLine = 64;
    std::size_t room = count * sizeof(T) + kLine;
    void* memory = std::calloc(room, 1);
    if (memory == nullptr) throw std::bad_alloc();
    memory_.reset(memory);
    data_ = static_cast<T*>(std::align(kLine, 1, memory, room));
    capacity_ = count;
  }

  std::unique_ptr<void, Free> memory_;
  T* data_ = nullptr;
  std::size_t capacity_ = 0;
};

}  // namespace trapeze
