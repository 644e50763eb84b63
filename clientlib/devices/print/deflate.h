#pragma once

#include <zlib.h>

#include <new>
#include <string>

namespace trapeze::print {

/// What `FlateDecode` turns back into `data`.
inline std::string deflate(std::string_view data) {
  uLongf size = compressBound(data.size());
  std::string packed(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &size,
               reinterpret_cast<const Bytef*>(data.data()), data.size()) != Z_OK) {
    throw std::bad_alloc();
  }
  packed.resize(size);
  return packed;
}

}  // namespace trapeze::print
