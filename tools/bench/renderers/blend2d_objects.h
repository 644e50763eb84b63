// Turns our values into Blend2D's.
#pragma once

#include "workload.h"

#include <blend2d/blend2d.h>
#include <rasterizer/vector_target.h>

#include <array>
#include <cstdlib>
#include <cstring>

namespace trapeze::bench {

/// One thread, and pipelines that use no wider vectors than `TRAPEZE_SIMD` leaves Trapeze.
inline BLContextCreateInfo context_options() {
  BLContextCreateInfo options{};
  if (std::getenv("TRAPEZE_SIMD") == nullptr) return options;
  const std::string_view target = rasterizer::vector_target();
  if (target == "scalar") options.flags = BL_CONTEXT_CREATE_FLAG_DISABLE_JIT;
  if (target == "sse4" || target == "avx2") {
    // Blend2D ignores the features unless the context has a compiler of its own. A feature stands
    // for all the earlier ones too.
    options.flags =
        BL_CONTEXT_CREATE_FLAG_ISOLATED_JIT_RUNTIME | BL_CONTEXT_CREATE_FLAG_OVERRIDE_CPU_FEATURES;
    options.cpu_features =
        target == "avx2" ? BL_RUNTIME_CPU_FEATURE_X86_AVX2 : BL_RUNTIME_CPU_FEATURE_X86_SSE4_2;
  }
  return options;
}

inline BLRgba32 style_of(Color color) {
  return BLRgba32(color.red, color.green, color.blue, color.alpha);
}

inline BLPath convert(const Path& path) {
  struct Sink {
    void move(Point p) const { out.move_to(p.x, p.y); }
    void line(Point p) const { out.line_to(p.x, p.y); }
    void cubic(Point a, Point b, Point c) const { out.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y); }
    void close() const { out.close(); }
    BLPath& out;
  };
  BLPath converted;
  replay(path, Sink{converted});
  return converted;
}

inline BLStrokeOptions options_of(const Pen& pen) {
  constexpr std::array kCaps{BL_STROKE_CAP_BUTT, BL_STROKE_CAP_ROUND, BL_STROKE_CAP_SQUARE,
                             BL_STROKE_CAP_TRIANGLE};
  constexpr std::array kJoins{BL_STROKE_JOIN_MITER_BEVEL, BL_STROKE_JOIN_ROUND,
                              BL_STROKE_JOIN_BEVEL};
  BLStrokeOptions options;
  options.width = pen.width;
  options.miter_limit = pen.miter_limit;
  options.set_caps(kCaps[static_cast<int>(pen.cap)]);
  options.join = static_cast<std::uint8_t>(kJoins[static_cast<int>(pen.join)]);
  return options;
}

inline BLImage upload(const Image& image) {
  BLImage uploaded(image.size().width, image.size().height,
                   image.format() == Format::xrgb32 ? BL_FORMAT_XRGB32 : BL_FORMAT_PRGB32);
  BLImageData data{};
  uploaded.make_mutable(&data);
  for (int y = 0; y < image.size().height; ++y) {
    std::memcpy(static_cast<std::byte*>(data.pixel_data) + y * data.stride, image.view().row(y),
                image.view().row_bytes());
  }
  return uploaded;
}

inline Image download(const BLImage& source) {
  BLImageData data{};
  source.get_data(&data);
  Image image({data.size.w, data.size.h});
  for (int y = 0; y < data.size.h; ++y) {
    std::memcpy(image.mutable_view().row(y),
                static_cast<const std::byte*>(data.pixel_data) + y * data.stride,
                image.view().row_bytes());
  }
  return image;
}

}  // namespace trapeze::bench
