#include "decoders.h"

#include "avif_module.h"

#include <string_view>

namespace trapeze {

bool is_avif(FileBytes file) {
  // The brands follow the size and the name of the first box.
  constexpr std::size_t kLongestBox = 64;
  const auto box = text_of(file).substr(0, kLongestBox);
  return box.find("ftyp") == 4 && (box.find("avif") != box.npos || box.find("avis") != box.npos);
}

Size measure_avif(FileBytes file) {
  const AvifModule::Header header = module::load<AvifModule>().read_header(file);
  check_size(header.size);
  return header.orientation.upright(header.size);
}

Image decode_avif(FileBytes file) {
  const AvifModule& avif = module::load<AvifModule>();
  const auto [size, orientation, profile] = avif.read_header(file);
  Image stored(size);
  avif.read_colors(file, stored.mutable_view());
  premultiply_in_place(stored);
  if (orientation == Orientation{}) return stored;
  Image image(orientation.upright(size));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Offset at = orientation.place({x, y}, image.size());
      image.set_pixel(at.x, at.y, stored.pixel(x, y));
    }
  }
  return image;
}

IccProfile profile_of_avif(FileBytes file) {
  return module::load<AvifModule>().read_header(file).profile;
}

}  // namespace trapeze
