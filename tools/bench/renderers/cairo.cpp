// cairo, on an image or through X Render.

#include "cairo_objects.h"
#include "renderer.h"

#include <trapeze/error.h>

#include <cairo-ft.h>
#include <cairo-xlib.h>

#include <array>
#include <map>

namespace trapeze::bench {
namespace {

using XConnection = std::shared_ptr<::Display>;
using ScaledFont = std::shared_ptr<cairo_scaled_font_t>;

XConnection connect_to_x(const std::string& name) {
  ::Display* display = XOpenDisplay(name.c_str());
  if (display == nullptr) throw Error("cannot connect to the X server " + name);
  return {display, XCloseDisplay};
}

cairo_matrix_t matrix_of(const Transform& t) {
  return {t.xx, t.yx, t.xy, t.yy, t.x0, t.y0};
}

void copy(const CairoSurface& from, const CairoSurface& to) {
  cairo_t* context = cairo_create(to.get());
  cairo_set_operator(context, CAIRO_OPERATOR_SOURCE);
  cairo_set_source_surface(context, from.get(), 0, 0);
  cairo_paint(context);
  cairo_destroy(context);
}

Pattern pattern_of(const Paint& paint) {
  if (const auto* color = std::get_if<Color>(&paint)) {
    return {cairo_pattern_create_rgba(color->red / 255.0, color->green / 255.0, color->blue / 255.0,
                                      color->alpha / 255.0),
            cairo_pattern_destroy};
  }
  const auto& gradient = std::get<svg::Gradient>(paint);
  cairo_pattern_t* pattern = nullptr;
  if (const auto* line = std::get_if<svg::Gradient::Linear>(&gradient.geometry)) {
    pattern = cairo_pattern_create_linear(line->start.x, line->start.y, line->end.x, line->end.y);
  } else {
    const auto& [start, end] = std::get<svg::Gradient::Radial>(gradient.geometry);
    pattern = cairo_pattern_create_radial(start.center.x, start.center.y, start.radius,
                                          end.center.x, end.center.y, end.radius);
  }
  for (const Stop& stop : *gradient.stops) add_stop(pattern, stop);
  constexpr std::array kExtends{CAIRO_EXTEND_NONE, CAIRO_EXTEND_PAD, CAIRO_EXTEND_REPEAT,
                                CAIRO_EXTEND_REFLECT};
  cairo_pattern_set_extend(pattern, kExtends[static_cast<int>(gradient.extend)]);
  const cairo_matrix_t matrix = matrix_of(gradient.transform.inverse().value_or(Transform{}));
  cairo_pattern_set_matrix(pattern, &matrix);
  return {pattern, cairo_pattern_destroy};
}

class CairoRun final : public Run {
 public:
  /// Without a connection it draws on an image.
  CairoRun(const Workload& workload, XConnection x)
      : x_(std::move(x)),
        size_(workload.surface),
        image_size_(workload.image.size()),
        target_(upload(blank(size_))),
        context_(cairo_create(target_.get()), cairo_destroy) {
    if (!workload.image.bytes().empty()) {
      image_ = {cairo_pattern_create_for_surface(upload(workload.image).get()),
                cairo_pattern_destroy};
      cairo_pattern_set_filter(image_.get(), CAIRO_FILTER_BILINEAR);
    }
    if (x_ && workload.is_presented) window_ = make_window();
    finish();
  }

  Step step(const Clip& clip) {
    return [context = context_.get(), &clip] {
      cairo_reset_clip(context);
      cairo_identity_matrix(context);
      if (!clip.path) return;
      trace(context, *clip.path);
      cairo_clip(context);
    };
  }

  Step step(const Figure& figure) {
    return [context = context_.get(), &figure, pattern = pattern_of(figure.paint),
            matrix = matrix_of(figure.transform)] {
      cairo_set_matrix(context, &matrix);
      cairo_set_source(context, pattern.get());
      trace(context, figure.path);
      if (!figure.pen) {
        cairo_set_fill_rule(context, figure.rule == FillRule::evenodd ? CAIRO_FILL_RULE_EVEN_ODD
                                                                      : CAIRO_FILL_RULE_WINDING);
        return cairo_fill(context);
      }
      const Pen& pen = *figure.pen;
      cairo_set_line_width(context, pen.width);
      cairo_set_line_cap(context, static_cast<cairo_line_cap_t>(pen.cap));
      cairo_set_line_join(context, static_cast<cairo_line_join_t>(pen.join));
      cairo_set_miter_limit(context, pen.miter_limit);
      cairo_set_dash(context, pen.dashes.data(), static_cast<int>(pen.dashes.size()),
                     pen.dash_offset);
      cairo_stroke(context);
    };
  }

  Step step(const Mesh& mesh) {
    return [context = context_.get(), path = path_of(mesh), pattern = pattern_of(mesh.color)] {
      cairo_set_source(context, pattern.get());
      trace(context, path);
      cairo_fill(context);
    };
  }

  Step step(const Sprite& sprite) {
    if (sprite.blurred) return {};
    return [this, context = context_.get(), &sprite, matrix = matrix_of(sprite.transform)] {
      cairo_set_matrix(context, &matrix);
      cairo_set_source(context, image_.get());
      // Filling a rotated rectangle with an image is a slow path, and painting gives the same
      // picture.
      if (sprite.only_moves() || sprite.transform.xy != 0)
        return cairo_paint_with_alpha(context, sprite.opacity);
      cairo_rectangle(context, 0, 0, image_size_.width, image_size_.height);
      cairo_fill(context);
    };
  }

  Step step(const Label& label) {
    const GlyphRun& run = label.text.runs().front();
    ScaledFont& font = fonts_[run.size];
    if (!font) font = make_font(run);
    std::vector<cairo_glyph_t> glyphs;
    glyphs.reserve(run.glyphs.size());
    for (const Glyph& glyph : run.glyphs) {
      glyphs.push_back(
          {glyph.index, label.origin.x + glyph.position.x, label.origin.y + glyph.position.y});
    }
    return [context = context_.get(), glyphs, font, pattern = pattern_of(label.color)] {
      cairo_set_scaled_font(context, font.get());
      cairo_set_source(context, pattern.get());
      cairo_show_glyphs(context, glyphs.data(), static_cast<int>(glyphs.size()));
    };
  }

  Image picture() override {
    Image image(size_);
    copy(target_, wrap(image));
    return image;
  }

 private:
  CairoSurface upload(Image image) const {
    const auto [width, height] = image.size();
    CairoSurface surface;
    if (x_) {
      const CairoSurface root(cairo_xlib_surface_create(x_.get(), DefaultRootWindow(x_.get()),
                                                        DefaultVisual(x_.get(), 0), 1, 1),
                              cairo_surface_destroy);
      surface = {
          cairo_surface_create_similar(
              root.get(),
              image.format() == Format::xrgb32 ? CAIRO_CONTENT_COLOR : CAIRO_CONTENT_COLOR_ALPHA,
              width, height),
          cairo_surface_destroy};
    } else {
      surface = {cairo_image_surface_create(format_of(image), width, height),
                 cairo_surface_destroy};
    }
    copy(wrap(image), surface);
    return surface;
  }

  /// It closes with the connection.
  CairoSurface make_window() const {
    const ::Window window = XCreateSimpleWindow(x_.get(), DefaultRootWindow(x_.get()), 0, 0,
                                                size_.width, size_.height, 0, 0, 0);
    XMapWindow(x_.get(), window);
    return {cairo_xlib_surface_create(x_.get(), window, DefaultVisual(x_.get(), 0), size_.width,
                                      size_.height),
            cairo_surface_destroy};
  }

  ScaledFont make_font(const GlyphRun& run) {
    FcPattern* file = FcPatternCreate();
    FcPatternAddString(file, FC_FILE,
                       reinterpret_cast<const FcChar8*>(run.typeface.file().c_str()));
    cairo_font_face_t* face = cairo_ft_font_face_create_for_pattern(file);
    cairo_font_options_t* options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_face(context_.get(), face);
    cairo_set_font_options(context_.get(), options);
    cairo_set_font_size(context_.get(), run.size);
    cairo_font_options_destroy(options);
    cairo_font_face_destroy(face);
    FcPatternDestroy(file);
    return {cairo_scaled_font_reference(cairo_get_scaled_font(context_.get())),
            cairo_scaled_font_destroy};
  }

  void finish() override {
    cairo_reset_clip(context_.get());
    cairo_surface_flush(target_.get());
    if (window_) copy(target_, window_);
    if (x_) XSync(x_.get(), False);
    if (const cairo_status_t status = cairo_status(context_.get());
        status != CAIRO_STATUS_SUCCESS) {
      throw Error(std::string("cairo: ") + cairo_status_to_string(status));
    }
  }

  XConnection x_;
  Size size_;
  Size image_size_;
  CairoSurface target_;
  std::shared_ptr<cairo_t> context_;
  CairoSurface window_;  ///< `target_` is its back buffer.
  Pattern image_;
  std::map<double, ScaledFont> fonts_;  ///< By size, since all labels have one typeface.
};

}  // namespace

std::unique_ptr<Run> run_cairo(const Workload& workload) {
  return Run::of<CairoRun>(workload, nullptr);
}

std::unique_ptr<Run> run_xrender(const Workload& workload, const std::string& x_display) {
  return Run::of<CairoRun>(workload, connect_to_x(x_display));
}

std::function<void()> x_round_trip(const std::string& x_display) {
  return [x = connect_to_x(x_display)] { XSync(x.get(), False); };
}

}  // namespace trapeze::bench
