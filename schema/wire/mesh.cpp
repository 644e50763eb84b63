#include <trapeze/error.h>
#include <wire/mesh.h>
#include <wire/window.h>

#include <fmt/core.h>

#include <array>
#include <bit>

#include "enumerator.h"

namespace trapeze::wire {
namespace {

constexpr int kLongestVarint = 5;

template <typename Item>
using Numbers = std::array<std::uint32_t, sizeof(Item) / 4>;

template <typename Item>
capnp::Data::Reader encode_differences(std::span<const Item> items, std::vector<kj::byte>& space) {
  space.resize(std::max(space.size(), items.size_bytes() / 4 * kLongestVarint));
  kj::byte* out = space.data();
  Numbers<Item> before{};
  for (const Item& item : items) {
    const auto numbers = std::bit_cast<Numbers<Item>>(item);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const std::uint32_t difference = numbers[i] - before[i];
      std::uint32_t code = difference << 1 ^ -(difference >> 31);
      for (; code >= 0x80; code >>= 7) *out++ = static_cast<kj::byte>(code | 0x80);
      *out++ = static_cast<kj::byte>(code);
    }
    before = numbers;
  }
  return {space.data(), static_cast<std::size_t>(out - space.data())};
}

template <typename Item>
std::span<const Item> decode_differences(capnp::Data::Reader in, std::vector<Item>& items,
                                         std::string_view field) {
  items.clear();
  Numbers<Item> numbers{};
  for (const kj::byte* next = in.begin(); next != in.end();) {
    if (items.size() == Mesh::kMostIndices)
      throw Error(ErrorKind::quota,
                  fmt::format("{}: they are past the limit of {}", field, Mesh::kMostIndices));
    for (std::uint32_t& number : numbers) {
      std::uint32_t code = 0;
      for (int shift = 0;; shift += 7) {
        if (next == in.end() || shift == 7 * kLongestVarint)
          throw Error(fmt::format("{}: a number is cut short or too long", field));
        code |= (*next & 0x7FU) << shift;
        if (*next++ < 0x80) break;
      }
      number += code >> 1 ^ -(code & 1);
    }
    items.push_back(std::bit_cast<Item>(numbers));
  }
  return items;
}

}  // namespace

void MeshEncoder::encode(const Mesh& mesh, protocol::DrawMesh::Builder out) {
  out.setTarget(static_cast<std::uint32_t>(mesh.target));
  wire::encode(mesh.area, out.initArea());
  out.setTexture(static_cast<std::uint32_t>(mesh.texture));
  out.setQuality(static_cast<protocol::Quality>(mesh.quality));
  out.setVertices(encode_differences(mesh.vertices, bytes_));
  out.setIndices(encode_differences(mesh.indices, bytes_));
}

Mesh MeshDecoder::decode(protocol::DrawMesh::Reader in) {
  return {SurfaceId{in.getTarget()},
          wire::decode(in.getArea(), "area"),
          SurfaceId{in.getTexture()},
          narrow<Quality>(in.getQuality(), "quality"),
          decode_differences(in.getVertices(), vertices_, "vertices"),
          decode_differences(in.getIndices(), indices_, "indices")};
}

}  // namespace trapeze::wire
