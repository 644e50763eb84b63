#include "gl/texture.h"

#include <trapeze/error.h>

#include <epoxy/gl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

namespace trapeze::compositor::gl {
namespace {

struct Layout {
  GLint stored;
  GLenum channels;
  GLenum type;
  GLint filter;
  int bytes;
};

const Layout& layout_of(Texture::Kind kind) {
  static constexpr std::array kLayouts{
      Layout{GL_RGBA8, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, GL_LINEAR, 4},
      Layout{GL_RGBA16UI, GL_RGBA_INTEGER, GL_UNSIGNED_SHORT, GL_NEAREST, 8},
      Layout{GL_RGBA32I, GL_RGBA_INTEGER, GL_INT, GL_NEAREST, 16}};
  return kLayouts.at(static_cast<std::size_t>(kind));
}

/// Calls `copy` for bands of `size` and a buffer that holds one, so that a large transfer takes
/// little memory.
template <typename Copy>
void in_bands(Size size, const Copy& copy) {
  const int rows = std::clamp((1 << 18) / size.width, 1, size.height);
  std::vector<std::uint32_t> words(static_cast<std::size_t>(rows) * size.width);
  for (int top = 0; top < size.height; top += rows) {
    copy(Box{0, top, size.width, std::min(top + rows, size.height)}, words.data());
  }
}

// A pixel fills a word from its top.
template <int kBytes>
void widen(const std::byte* pixels, int count, std::uint32_t* words) {
  for (int i = 0; i < count; ++i) {
    std::uint32_t pixel = 0;
    std::memcpy(&pixel, pixels + i * kBytes, kBytes);
    words[i] = pixel << (32 - 8 * kBytes);
  }
}

template <int kBytes>
void narrow(const std::uint32_t* words, int count, std::byte* pixels) {
  for (int i = 0; i < count; ++i) {
    const std::uint32_t pixel = words[i] >> (32 - 8 * kBytes);
    std::memcpy(pixels + i * kBytes, &pixel, kBytes);
  }
}

void to_words(const ImageView& pixels, std::uint32_t* words) {
  const FormatInfo& format = describe(pixels.format);
  const int bytes = format.bytes_per_pixel;
  const auto widen_row = bytes == 4 ? widen<4> : bytes == 2 ? widen<2> : widen<1>;
  const auto [width, height] = pixels.size;
  for (int y = 0; y < height; ++y) widen_row(pixels.row(y), width, words + y * width);
  if (format.alpha_bits >= 8) return;
  for (std::uint32_t& word : std::span(words, static_cast<std::size_t>(width) * height)) {
    const std::uint32_t alpha =
        bytes == 4 ? 255 : format.quantize(static_cast<std::uint8_t>(word >> 24));
    word = (word & 0xFFFFFF) | alpha << 24;
  }
}

void from_words(const std::uint32_t* words, const MutableImageView& pixels) {
  const int bytes = describe(pixels.format).bytes_per_pixel;
  const auto narrow_row = bytes == 4 ? narrow<4> : bytes == 2 ? narrow<2> : narrow<1>;
  const auto [width, height] = pixels.size;
  for (int y = 0; y < height; ++y) narrow_row(words + y * width, width, pixels.row(y));
}

}  // namespace

Texture::Texture(Driver& driver, Size size, Kind kind) : driver_(driver), size_(size), kind_(kind) {
  const Layout& layout = layout_of(kind);
  driver.enter();
  glGenTextures(1, &names_.texture);
  glBindTexture(GL_TEXTURE_2D, names_.texture);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, layout.filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, layout.filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glTexImage2D(GL_TEXTURE_2D, 0, layout.stored, size.width, size.height, 0, layout.channels,
               layout.type, nullptr);
  glGenFramebuffers(1, &names_.framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, names_.framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, names_.texture, 0);

  bool failed = glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE;
  // A lost context reports errors without end.
  for (int i = 0; i < 8; ++i) failed |= glGetError() == GL_OUT_OF_MEMORY;
  if (!failed) return;
  free();
  driver.check_for_reset();
  throw Error(ErrorKind::quota,
              fmt::format("memory: out of video memory for {}x{} pixels", size.width, size.height));
}

Texture::~Texture() {
  try {
    driver_.enter();
    free();
  } catch (const Error&) {
    // The context has gone, and its textures with it.
  }
}

void Texture::clear(bool opaque) {
  driver_.enter();
  glBindFramebuffer(GL_FRAMEBUFFER, names_.framebuffer);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  const std::array<GLfloat, 4> color{0, 0, 0, opaque ? 1.0F : 0.0F};
  glClearBufferfv(GL_COLOR, 0, color.data());
}

void Texture::write_texels(const Box& box, const void* texels) {
  driver_.enter();
  glBindTexture(GL_TEXTURE_2D, names_.texture);
  glTexSubImage2D(GL_TEXTURE_2D, 0, box.left, box.top, box.width(), box.height(),
                  layout_of(kind_).channels, layout_of(kind_).type, texels);
  driver_.counters.bytes_uploaded += bytes_in(box.size());
}

void Texture::write(Offset origin, const ImageView& pixels) {
  in_bands(pixels.size, [&](const Box& band, std::uint32_t* words) {
    to_words(pixels.part(band), words);
    write_texels(band.moved(origin), words);
  });
}

void Texture::read(Offset origin, const MutableImageView& pixels) const {
  driver_.enter();
  glBindFramebuffer(GL_FRAMEBUFFER, names_.framebuffer);
  in_bands(pixels.size, [&](const Box& band, std::uint32_t* words) {
    glReadPixels(origin.x, origin.y + band.top, band.width(), band.height(),
                 layout_of(kind_).channels, layout_of(kind_).type, words);
    from_words(words, pixels.part(band));
  });
  driver_.check_for_reset();
  driver_.counters.bytes_read_back += bytes_in(pixels.size);
}

std::uint64_t Texture::bytes_in(Size size) const {
  return static_cast<std::uint64_t>(size.width) * size.height * layout_of(kind_).bytes;
}

void Texture::free() const {
  glDeleteFramebuffers(1, &names_.framebuffer);
  glDeleteTextures(1, &names_.texture);
}

}  // namespace trapeze::compositor::gl
