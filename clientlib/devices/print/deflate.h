#pragma once

#include <libdeflate.h>

#include <memory>
#include <new>
#include <string>

namespace trapeze::print {

/// What `FlateDecode` turns back into `data`.
inline std::string deflate(std::string_view data) {
  constexpr int kLevel = 6;
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(kLevel), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string packed(libdeflate_zlib_compress_bound(compressor.get(), data.size()), '\0');
  packed.resize(libdeflate_zlib_compress(compressor.get(), data.data(), data.size(), packed.data(),
                                         packed.size()));
  return packed;
}

}  // namespace trapeze::print
