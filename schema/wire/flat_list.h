// Lists of integers that are copied or viewed whole, as the items that they make up.
#pragma once

#include <trapeze/error.h>

#include <capnp/any.h>
#include <fmt/core.h>

#include <cstring>
#include <span>
#include <string_view>

namespace trapeze::wire {

template <typename Item, typename Builder>
void copy_flat(std::span<const Item> items, Builder out) {
  if (items.empty()) return;
  // Only a reader tells where a list's bytes are.
  const auto bytes = capnp::AnyList::Reader(out.asReader()).getRawBytes();
  std::memcpy(const_cast<kj::byte*>(bytes.begin()), items.data(), items.size_bytes());
}

template <typename Item, typename Reader>
std::span<const Item> view_flat(Reader in, std::string_view field) {
  constexpr std::size_t kBytes = sizeof in[0];
  static_assert(kBytes == 2 || kBytes == 4);
  constexpr unsigned kNumbers = sizeof(Item) / kBytes;
  if (in.size() == 0) return {};
  if (in.size() % kNumbers != 0) {
    throw Error(fmt::format("{}: {} numbers are not a multiple of {}", field, in.size(), kNumbers));
  }
  // Cap'n Proto lets a list of wider elements stand in for one of integers.
  capnp::AnyList::Reader list(in);
  if (list.getElementSize() !=
      (kBytes == 2 ? capnp::ElementSize::TWO_BYTES : capnp::ElementSize::FOUR_BYTES)) {
    throw Error(fmt::format("{}: the list must be of {}-bit integers", field, 8 * kBytes));
  }
  return {reinterpret_cast<const Item*>(list.getRawBytes().begin()), in.size() / kNumbers};
}

}  // namespace trapeze::wire
