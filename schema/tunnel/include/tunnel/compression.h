#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace trapeze::tunnel {

/// Makes one direction of a connection into one endless zstd frame. It remembers the last 4 MiB,
/// so a drawing that resembles the one before costs few bytes.
class Compressor {
 public:
  Compressor();

  /// The most that `compress` appends for so many bytes.
  static std::size_t bound(std::size_t plain_bytes);

  /// Appends to `packed` all that a `Decompressor` needs to restore `plain`.
  void compress(std::span<const std::byte> plain, std::vector<std::byte>& packed);

 private:
  std::unique_ptr<ZSTD_CCtx_s, std::size_t (*)(ZSTD_CCtx_s*)> context_;
};

/// Undoes a `Compressor`, in memory that does not depend on what it is given.
class Decompressor {
 public:
  Decompressor();

  /// Takes bytes off the front of `packed` and returns the part of `space` that they filled. If
  /// that is all of it, more may follow even from an empty `packed`. Throws an `Error` for a stream
  /// that is broken or needs a longer memory.
  std::span<std::byte> decompress(std::span<const std::byte>& packed, std::span<std::byte> space);

 private:
  std::unique_ptr<ZSTD_DCtx_s, std::size_t (*)(ZSTD_DCtx_s*)> context_;
};

}  // namespace trapeze::tunnel
