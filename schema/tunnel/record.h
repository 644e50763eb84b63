#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace trapeze::tunnel {

/// The compressed bytes that each side may send before it has been given any credit.
inline constexpr std::size_t kFirstCredit = 4 << 20;

/// What a tunnel sends after the greeting: a kind in one byte, then a count in three, lowest first.
struct Record {
  enum class Kind : std::uint8_t {
    data,    ///< `count` bytes of the compressed stream follow, and use up as much credit.
    credit,  ///< The other side may send `count` more. It is also the heartbeat, even for 0.
    end,     ///< The sender's socket has closed, and all that it wrote came before.
  };
  using Bytes = std::array<std::byte, 4>;

  static constexpr Record decode(const Bytes& bytes) {
    const auto at = [&](int index) { return std::to_integer<std::size_t>(bytes[index]); };
    return {static_cast<Kind>(bytes[0]), at(1) | at(2) << 8 | at(3) << 16};
  }

  constexpr Bytes encode() const {
    const auto part = [&](int shift) { return static_cast<std::byte>(count >> shift); };
    return {static_cast<std::byte>(kind), part(0), part(8), part(16)};
  }

  Kind kind;
  std::size_t count = 0;
};

}  // namespace trapeze::tunnel
