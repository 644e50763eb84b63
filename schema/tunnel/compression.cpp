#include <trapeze/error.h>
#include <tunnel/compression.h>

#include <zstd.h>

#include <new>
#include <string>

namespace trapeze::tunnel {
namespace {

// Level 3 takes twice as long over pixels, which is too slow for video. Level 1 has too few hashes
// to remember a whole frame of outlines, so it gets more.
constexpr int kLevel = 1;
constexpr int kHashLog = 17;
constexpr int kWindowLog = 22;

std::size_t checked(std::size_t result) {
  if (ZSTD_isError(result) != 0) throw Error(std::string("zstd: ") + ZSTD_getErrorName(result));
  return result;
}

}  // namespace

Compressor::Compressor() : context_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  if (!context_) throw std::bad_alloc();
  checked(ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, kLevel));
  checked(ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_windowLog, kWindowLog));
  checked(ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_hashLog, kHashLog));
}

std::size_t Compressor::bound(std::size_t plain_bytes) {
  return ZSTD_compressBound(plain_bytes);
}

void Compressor::compress(std::span<const std::byte> plain, std::vector<std::byte>& packed) {
  ZSTD_inBuffer in{.src = plain.data(), .size = plain.size()};
  ZSTD_outBuffer out{.pos = packed.size()};
  do {
    packed.resize(out.pos + bound(plain.size()));
    out.dst = packed.data();
    out.size = packed.size();
  } while (checked(ZSTD_compressStream2(context_.get(), &out, &in, ZSTD_e_flush)) != 0);
  packed.resize(out.pos);
}

Decompressor::Decompressor() : context_(ZSTD_createDCtx(), ZSTD_freeDCtx) {
  if (!context_) throw std::bad_alloc();
  checked(ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, kWindowLog));
}

std::span<std::byte> Decompressor::decompress(std::span<const std::byte>& packed,
                                              std::span<std::byte> space) {
  ZSTD_inBuffer in{.src = packed.data(), .size = packed.size()};
  ZSTD_outBuffer out{.dst = space.data(), .size = space.size()};
  checked(ZSTD_decompressStream(context_.get(), &out, &in));
  packed = packed.subspan(in.pos);
  return space.first(out.pos);
}

}  // namespace trapeze::tunnel
