#pragma once

#include <trapeze/error.h>
#include <values/sample_set.h>
#include <wire/drawing.h>

#include <span>

namespace trapeze::wire {

/// Whether a new surface is to be seamless. Throws an `Error` if its format does not allow that.
inline bool is_seamless(protocol::CreateSurface::Reader in) {
  if (in.getSeamless() && in.getFormat() != protocol::Format::ARGB32)
    throw Error("format: a seamless surface must be argb32");
  return in.getSeamless();
}

inline void encode(SurfaceId surface, std::span<const SampleWrite> writes,
                   protocol::WriteSamples::Builder out) {
  out.setSurface(static_cast<std::uint32_t>(surface));
  out.setSamples({reinterpret_cast<const kj::byte*>(writes.data()), writes.size_bytes()});
}

/// They stay in the message, whose lists start on whole words.
inline std::span<const SampleWrite> decode(protocol::WriteSamples::Reader in) {
  const capnp::Data::Reader bytes = in.getSamples();
  if (bytes.size() % sizeof(SampleWrite) != 0 ||
      bytes.size() > SampleWrite::kMostInRequest * sizeof(SampleWrite))
    throw Error("samples: they must be at most 8192 entries of 40 bytes");
  return {reinterpret_cast<const SampleWrite*>(bytes.begin()), bytes.size() / sizeof(SampleWrite)};
}

}  // namespace trapeze::wire
