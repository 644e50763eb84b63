#pragma once

#include <trapeze/image_file.h>

#include <string>

namespace trapeze {

inline Image decode(const std::string& file) {
  return decode_image(std::as_bytes(std::span(file)));
}

}  // namespace trapeze
