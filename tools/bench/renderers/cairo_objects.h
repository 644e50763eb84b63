// Turns our values into cairo's.
#pragma once

#include "workload.h"

#include <cairo.h>

#include <memory>

namespace trapeze::bench {

using CairoSurface = std::shared_ptr<cairo_surface_t>;
using Pattern = std::shared_ptr<cairo_pattern_t>;

inline cairo_format_t format_of(const Image& image) {
  return image.format() == Format::xrgb32 ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32;
}

/// A surface on the image's own pixels.
inline CairoSurface wrap(Image& image) {
  const MutableImageView view = image.mutable_view();
  return {cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(view.data),
                                              format_of(image), view.size.width, view.size.height,
                                              static_cast<int>(view.stride)),
          cairo_surface_destroy};
}

inline void add_stop(cairo_pattern_t* gradient, const Stop& stop) {
  const Color color = stop.color;
  cairo_pattern_add_color_stop_rgba(gradient, stop.offset, color.red / 255.0, color.green / 255.0,
                                    color.blue / 255.0, color.alpha / 255.0);
}

/// cairo keeps no path objects, so the path is given afresh each time.
inline void trace(cairo_t* context, const Path& path) {
  struct Sink {
    void move(Point p) const { cairo_move_to(context, p.x, p.y); }
    void line(Point p) const { cairo_line_to(context, p.x, p.y); }
    void cubic(Point a, Point b, Point c) const {
      cairo_curve_to(context, a.x, a.y, b.x, b.y, c.x, c.y);
    }
    void close() const { cairo_close_path(context); }
    cairo_t* context;
  };
  replay(path, Sink{context});
}

}  // namespace trapeze::bench
