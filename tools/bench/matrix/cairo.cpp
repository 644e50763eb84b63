// cairo, on an image. It has no conic gradient.

#include "cell_run.h"
#include "renderers/cairo_objects.h"

#include <numbers>

namespace trapeze::bench::matrix {
namespace {

class CairoPainter {
 public:
  explicit CairoPainter(const Cell& cell)
      : action_(cell.motif.action), figure_(cell.figure()), tiles_(cell.tiles) {
    for (Image& tile : tiles_) {
      const Pattern& pattern = patterns_.emplace_back(
          cairo_pattern_create_for_surface(wrap(tile).get()), cairo_pattern_destroy);
      cairo_pattern_set_extend(pattern.get(), CAIRO_EXTEND_REPEAT);
      cairo_pattern_set_filter(pattern.get(), cell.style == Style::nearest ? CAIRO_FILTER_NEAREST
                                                                           : CAIRO_FILTER_BILINEAR);
    }
    cairo_set_line_width(context_, kPenWidth);
    cairo_set_miter_limit(context_, Pen{}.miter_limit);
    if (action_ == Action::evenodd) cairo_set_fill_rule(context_, CAIRO_FILL_RULE_EVEN_ODD);
  }

  void rotate(Point center, double degrees) {
    cairo_translate(context_, center.x, center.y);
    cairo_rotate(context_, degrees * std::numbers::pi / 180);
    cairo_translate(context_, -center.x, -center.y);
  }
  void reset_transform() { cairo_identity_matrix(context_); }

  void set_color(Color color) {
    cairo_set_source_rgba(context_, color.red / 255.0, color.green / 255.0, color.blue / 255.0,
                          color.alpha / 255.0);
  }
  void set_linear(Point start, Point end, const Colors& colors) {
    set_gradient(cairo_pattern_create_linear(start.x, start.y, end.x, end.y), colors);
  }
  void set_radial(Point focus, const Circle& rim, const Colors& colors) {
    set_gradient(
        cairo_pattern_create_radial(focus.x, focus.y, 0, rim.center.x, rim.center.y, rim.radius),
        colors);
  }
  static void set_conic(Point /*center*/, const Colors& /*colors*/) {}
  void set_pattern(std::size_t tile, Point origin) {
    const cairo_matrix_t matrix{1, 0, 0, 1, -origin.x, -origin.y};
    cairo_pattern_set_matrix(patterns_[tile].get(), &matrix);
    cairo_set_source(context_, patterns_[tile].get());
  }

  void draw_rect(const Rect& rect) {
    cairo_rectangle(context_, rect.x, rect.y, rect.width, rect.height);
    draw();
  }
  void draw_rounded(const Rect& rect, double radius) {
    constexpr double kQuarter = std::numbers::pi / 2;
    for (int i = 0; i < 4; ++i) {
      cairo_arc(context_, i == 0 || i == 3 ? rect.right() - radius : rect.x + radius,
                i < 2 ? rect.bottom() - radius : rect.y + radius, radius, i * kQuarter,
                (i + 1) * kQuarter);
    }
    cairo_close_path(context_);
    draw();
  }
  void draw_polygon(std::span<const Point> corners) {
    for (const Point corner : corners) cairo_line_to(context_, corner.x, corner.y);
    cairo_close_path(context_);
    draw();
  }
  void draw_figure(Point origin) {
    cairo_translate(context_, origin.x, origin.y);
    trace(context_, figure_);
    draw();
    reset_transform();
  }

  void finish() { cairo_surface_flush(cairo_get_target(context_)); }
  Image picture() const { return pixels_; }

 private:
  void set_gradient(cairo_pattern_t* gradient, const Colors& colors) {
    for (int i = 0; i < 3; ++i) add_stop(gradient, {i / 2.0, colors[i]});
    cairo_set_source(context_, gradient);
    cairo_pattern_destroy(gradient);
  }

  void draw() { action_ == Action::stroke ? cairo_stroke(context_) : cairo_fill(context_); }

  Action action_;
  Path figure_;
  Tiles tiles_;
  std::vector<Pattern> patterns_;
  Image pixels_ = blank(kSurface);
  std::shared_ptr<cairo_t> owner_{cairo_create(wrap(pixels_).get()), cairo_destroy};
  cairo_t* context_ = owner_.get();
};

}  // namespace

std::unique_ptr<Run> run_cairo(const Cell& cell) {
  if (cell.style == Style::conic) return nullptr;
  return std::make_unique<CellRun<CairoPainter>>(cell);
}

}  // namespace trapeze::bench::matrix
