#pragma once

#include <trapeze/image.h>

#include <cstdint>

#include "gl/driver.h"

namespace trapeze::compositor::gl {

/// A texture, with a framebuffer to draw on it.
class Texture {
 public:
  enum class Kind : std::uint8_t {
    bytes,   ///< Pixels of any format, as shaders/pixel.glsl lays them out.
    shorts,  ///< Four unsigned integers of 16 bits.
    ints,    ///< Four signed ones of 32.
  };

  /// Its content is undefined. Throws an `Error` if video memory has run out.
  Texture(Driver& driver, Size size, Kind kind = Kind::bytes);
  Texture(const Texture&) = delete;
  Texture& operator=(const Texture&) = delete;
  ~Texture();

  Size size() const { return size_; }
  GlNames names() const { return names_; }
  std::uint64_t bytes() const { return bytes_in(size_); }

  // Each of these acts at once, ahead of any drawing that waits in a batch.

  void clear(bool opaque);
  /// From texels as OpenGL holds them, with no gaps between their rows.
  void write_texels(const Box& box, const void* texels);
  void write(Offset origin, const ImageView& pixels);
  void read(Offset origin, const MutableImageView& pixels) const;

 private:
  std::uint64_t bytes_in(Size size) const;
  void free() const;

  Driver& driver_;
  Size size_;
  Kind kind_;
  GlNames names_;
};

}  // namespace trapeze::compositor::gl
