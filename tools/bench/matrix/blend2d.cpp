// Blend2D, on one thread, with its own call for each form.

#include "cell_run.h"
#include "renderers/blend2d_objects.h"

#include <numbers>

namespace trapeze::bench::matrix {
namespace {

class Blend2dPainter {
 public:
  explicit Blend2dPainter(const Cell& cell)
      : cell_(cell),
        strokes_(cell.motif.action == Action::stroke),
        target_(upload(blank(kSurface))),
        context_(target_, context_options()),
        figure_(convert(cell.figure())),
        gradient_(cell.style == Style::radial  ? BL_GRADIENT_TYPE_RADIAL
                  : cell.style == Style::conic ? BL_GRADIENT_TYPE_CONIC
                                               : BL_GRADIENT_TYPE_LINEAR) {
    for (const Image& tile : cell.tiles) tiles_.push_back(upload(tile));
    context_.set_stroke_options(options_of({.width = kPenWidth}));
    if (cell.motif.action == Action::evenodd) context_.set_fill_rule(BL_FILL_RULE_EVEN_ODD);
    context_.set_pattern_quality(cell.style == Style::nearest ? BL_PATTERN_QUALITY_NEAREST
                                                              : BL_PATTERN_QUALITY_BILINEAR);
  }

  void rotate(Point center, double degrees) {
    context_.rotate(degrees * std::numbers::pi / 180, center.x, center.y);
  }
  void reset_transform() { context_.reset_transform(); }

  void set_color(Color color) { color_ = style_of(color); }
  void set_linear(Point start, Point end, const Colors& c) {
    set_gradient(BLLinearGradientValues(start.x, start.y, end.x, end.y), {c[0], c[1], c[2]});
  }
  void set_radial(Point focus, const Circle& rim, const Colors& c) {
    set_gradient(BLRadialGradientValues(rim.center.x, rim.center.y, focus.x, focus.y, rim.radius),
                 {c[0], c[1], c[2]});
  }
  void set_conic(Point center, const Colors& c) {
    set_gradient(BLConicGradientValues(center.x, center.y, 0), {c[0], c[1], c[2], c[0]});
  }
  void set_pattern(std::size_t tile, Point origin) {
    tile_ = &tiles_[tile];
    origin_ = {origin.x, origin.y};
  }

  void draw_rect(const Rect& rect) {
    const BLRect exact(rect.x, rect.y, rect.width, rect.height);
    if (strokes_) return styled([&](const auto& style) { context_.stroke_rect(exact, style); });
    if (cell_.motif.form == Form::rect) return fill_rect(exact, origin_);
    const BLPointI corner(static_cast<int>(rect.x), static_cast<int>(rect.y));
    fill_rect(BLRectI(corner.x, corner.y, cell_.size, cell_.size), corner);
  }
  void draw_rounded(const Rect& rect, double radius) {
    const BLRoundRect rounded(rect.x, rect.y, rect.width, rect.height, radius);
    styled([&](const auto& style) {
      strokes_ ? context_.stroke_round_rect(rounded, style)
               : context_.fill_round_rect(rounded, style);
    });
  }
  void draw_polygon(std::span<const Point> corners) {
    static_assert(sizeof(Point) == sizeof(BLPoint));
    const auto* points = reinterpret_cast<const BLPoint*>(corners.data());
    styled([&](const auto& style) {
      strokes_ ? context_.stroke_polygon(points, corners.size(), style)
               : context_.fill_polygon(points, corners.size(), style);
    });
  }
  void draw_figure(Point origin) {
    const BLPoint at(origin.x, origin.y);
    styled([&](const auto& style) {
      strokes_ ? context_.stroke_path(at, figure_, style) : context_.fill_path(at, figure_, style);
    });
  }

  void finish() { context_.flush(BL_CONTEXT_FLUSH_SYNC); }
  Image picture() const { return download(target_); }

 private:
  /// One gradient object serves every operation, so that its memory is used again.
  template <typename Values>
  void set_gradient(const Values& values, std::initializer_list<Color> colors) {
    gradient_.set_values(values);
    gradient_.reset_stops();
    const auto spans = static_cast<double>(colors.size() - 1);
    for (int i = 0; const Color color : colors) gradient_.add_stop(i++ / spans, style_of(color));
  }

  /// A square that is filled with one whole tile is a blit.
  template <typename Square, typename Corner>
  void fill_rect(const Square& square, const Corner& corner) {
    if (cell_.has_pattern()) {
      context_.blit_image(corner, *tile_);
    } else {
      styled([&](const auto& style) { context_.fill_rect(square, style); });
    }
  }

  /// Passing a style with the call is quicker than storing it in the context.
  template <typename Draw>
  void styled(const Draw& draw) {
    if (cell_.style == Style::color) return draw(color_);
    if (!cell_.has_pattern()) return draw(gradient_);
    pattern_.create(*tile_, BL_EXTEND_MODE_REPEAT, BLMatrix2D::make_translation(origin_));
    draw(pattern_);
  }

  Cell cell_;
  bool strokes_;
  BLImage target_;
  BLContext context_;
  BLPath figure_;
  std::vector<BLImage> tiles_;
  BLRgba32 color_{0};
  BLGradient gradient_;
  BLPattern pattern_;
  const BLImage* tile_ = nullptr;
  BLPoint origin_{0, 0};
};

}  // namespace

std::unique_ptr<Run> run_blend2d(const Cell& cell) {
  return std::make_unique<CellRun<Blend2dPainter>>(cell);
}

}  // namespace trapeze::bench::matrix
