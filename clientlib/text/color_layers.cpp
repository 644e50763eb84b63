#include "color_layers.h"

#include "outlines.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <fmt/core.h>
#include <freetype/ftcolor.h>
#include <hb-ot.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze::text {
namespace {

// Layers share their parts in the file, so a few bytes of it can stand for any amount of drawing.
constexpr std::size_t kMostLayers = 4096;
constexpr std::size_t kMostPaints = 4 * kMostLayers;
constexpr std::size_t kMostPoints = 1 << 18;
constexpr std::size_t kDeepestPaint = 64;

/// In the order of `FT_Composite_Mode`.
constexpr auto kCompositeModes = [] {
  using enum Operator;
  return std::array{
      clear,      src,         dst,      over,         over_reverse,   in,         in_reverse,
      out,        out_reverse, atop,     atop_reverse, xor_,           add,        screen,
      overlay,    darken,      lighten,  color_dodge,  color_burn,     hard_light, soft_light,
      difference, exclusion,   multiply, hsl_hue,      hsl_saturation, hsl_color,  hsl_luminosity};
}();

// FreeType's releases differ in which of these two a stop's offset is.
double real(FT_Fixed number) {
  return static_cast<double>(number) / 0x10000;
}
double real(FT_F2Dot14 number) {
  return static_cast<double>(number) / 0x4000;
}
Point real(FT_Vector point) {
  return {real(point.x), real(point.y)};
}
double degrees_of(FT_Fixed half_turns) {
  return 180 * real(half_turns);
}

Transform about_center(const auto& paint, const Transform& transform) {
  const Point center = real(FT_Vector{paint.center_x, paint.center_y});
  return Transform::translation(center.x, center.y) * transform *
         Transform::translation(-center.x, -center.y);
}

Circle between(const Circle& a, const Circle& b, double share) {
  return {a.center + (b.center - a.center) * share, a.radius + (b.radius - a.radius) * share};
}

class LayerLoader {
 public:
  LayerLoader(FT_Face loader, hb_face_t* face, std::string_view name, std::uint32_t glyph)
      : loader_(loader), face_(face), name_(name), glyph_(glyph) {}

  ColorLayer::Stack load() {
    if (std::optional<ColorLayer> painted = color_glyph(glyph_, from_units_)) return {*painted};
    unsigned count = hb_ot_color_glyph_get_layers(face_, glyph_, 0, nullptr, nullptr);
    check(count, kMostLayers, "layers");
    std::vector<hb_ot_color_layer_t> records(count);
    hb_ot_color_glyph_get_layers(face_, glyph_, 0, &count, records.data());
    ColorLayer::Stack layers;
    for (const hb_ot_color_layer_t& record : std::span(records).first(count)) {
      layers.push_back({GlyphColor{palette_color(record.color_index)}, outline(record.glyph)});
    }
    return layers;
  }

 private:
  void check(std::size_t amount, std::size_t most, std::string_view what) const {
    if (amount <= most) return;
    throw Error(ErrorKind::quota,
                fmt::format("colour glyph {} of {} has more than the limit of {} {}", glyph_, name_,
                            most, what));
  }

  std::optional<Color> palette_color(unsigned index) const {
    hb_color_t color = 0;
    unsigned count = 1;
    hb_ot_color_palette_get_colors(face_, 0, index, &count, &color);
    if (count == 0) return std::nullopt;
    // The parentheses pick the functions, which return bytes, over the macros, which do not.
    return Color{(hb_color_get_red)(color), (hb_color_get_green)(color), (hb_color_get_blue)(color),
                 (hb_color_get_alpha)(color)};
  }

  GlyphColor color(FT_ColorIndex index) const {
    return {palette_color(index.palette_index), std::clamp(real(index.alpha), 0.0, 1.0)};
  }

  Path outline(std::uint32_t glyph) {
    if (FT_Load_Glyph(loader_, glyph, FT_LOAD_NO_SCALE) != 0) return {};
    Path path = outline_in(*loader_->glyph, units_per_em_);
    check(points_ += path.points().size(), kMostPoints, "points");
    return path;
  }

  // In what follows, `place` maps a paint's own coordinates, which are font units, to the glyph's.

  std::optional<ColorLayer> color_glyph(std::uint32_t glyph, const Transform& place) {
    FT_OpaquePaint root{};
    if (FT_Get_Color_Glyph_Paint(loader_, glyph, FT_COLOR_NO_ROOT_TRANSFORM, &root) == 0) return {};
    ColorLayer layer{ColorLayer::Stack{paint(root, place)}};
    if (FT_ClipBox box; FT_Get_Color_Glyph_ClipBox(loader_, glyph, &box) != 0) {
      // The loader's size makes these font units.
      const auto corner = [&](FT_Vector at) { return place(real(at) * 0x10000); };
      layer.outline =
          Path().add_polygon(std::array{corner(box.bottom_left), corner(box.top_left),
                                        corner(box.top_right), corner(box.bottom_right)});
    }
    return layer;
  }

  /// One that is damaged, or that lies inside itself, is blank.
  ColorLayer paint(FT_OpaquePaint handle, const Transform& place) {
    check(++paints_, kMostPaints, "paints");
    check(trail_.size() + 1, kDeepestPaint, "nested paints");
    FT_COLR_Paint record{};
    const bool is_sane = place.is_finite() && place.largest_scale() < limits::kOffset;
    if (!is_sane || std::ranges::count(trail_, handle.p) > 0 ||
        FT_Get_Paint(loader_, handle, &record) == 0) {
      return {};
    }
    trail_.push_back(handle.p);
    ColorLayer layer = paint(record, place);
    trail_.pop_back();
    return layer;
  }

  ColorLayer paint(const FT_COLR_Paint& record, const Transform& place) {
    const auto& as = record.u;
    switch (record.format) {
      case FT_COLR_PAINTFORMAT_COLR_LAYERS:
        return stack(as.colr_layers.layer_iterator, place);
      case FT_COLR_PAINTFORMAT_SOLID:
        return {color(as.solid.color)};
      case FT_COLR_PAINTFORMAT_LINEAR_GRADIENT:
        return linear(as.linear_gradient, place);
      case FT_COLR_PAINTFORMAT_RADIAL_GRADIENT:
        return radial(as.radial_gradient, place);
      case FT_COLR_PAINTFORMAT_SWEEP_GRADIENT:
        return sweep(as.sweep_gradient, place);
      case FT_COLR_PAINTFORMAT_GLYPH:
        return cut_out(as.glyph, place);
      case FT_COLR_PAINTFORMAT_COLR_GLYPH:
        return color_glyph(as.colr_glyph.glyphID, place).value_or(ColorLayer{});
      case FT_COLR_PAINTFORMAT_TRANSFORM: {
        const auto [xx, xy, dx, yx, yy, dy] = as.transform.affine;
        return paint(as.transform.paint,
                     place * Transform{real(xx), real(yx), real(xy), real(yy), real(dx), real(dy)});
      }
      case FT_COLR_PAINTFORMAT_TRANSLATE:
        return paint(as.translate.paint,
                     place * Transform::translation(real(as.translate.dx), real(as.translate.dy)));
      case FT_COLR_PAINTFORMAT_SCALE: {
        const auto scale = Transform::scaling(real(as.scale.scale_x), real(as.scale.scale_y));
        return paint(as.scale.paint, place * about_center(as.scale, scale));
      }
      case FT_COLR_PAINTFORMAT_ROTATE: {
        const auto turn = Transform::rotation(degrees_of(as.rotate.angle));
        return paint(as.rotate.paint, place * about_center(as.rotate, turn));
      }
      case FT_COLR_PAINTFORMAT_SKEW: {
        const auto skew =
            Transform::skew(-degrees_of(as.skew.x_skew_angle), degrees_of(as.skew.y_skew_angle));
        return paint(as.skew.paint, place * about_center(as.skew, skew));
      }
      case FT_COLR_PAINTFORMAT_COMPOSITE:
        return composite(as.composite, place);
      default:
        return {};
    }
  }

  ColorLayer stack(FT_LayerIterator iterator, const Transform& place) {
    ColorLayer::Stack layers;
    for (FT_OpaquePaint next{}; FT_Get_Paint_Layers(loader_, &iterator, &next) != 0; next = {}) {
      layers.push_back(paint(next, place));
    }
    return {std::move(layers)};
  }

  ColorLayer cut_out(const FT_PaintGlyph& record, const Transform& place) {
    ColorLayer layer = paint(record.paint, place);
    if (layer.outline || layer.op) layer = {ColorLayer::Stack{std::move(layer)}};
    const Transform to_units = Transform::scaling(units_per_em_, -units_per_em_);
    layer.outline = Path().add_path(outline(record.glyphID), place * to_units);
    return layer;
  }

  ColorLayer composite(const FT_PaintComposite& record, const Transform& place) {
    const auto mode = static_cast<std::size_t>(record.composite_mode);
    if (mode >= kCompositeModes.size()) return {};
    const ColorLayer top{
        ColorLayer::Stack{paint(record.source_paint, place)}, {}, kCompositeModes[mode]};
    return {ColorLayer::Stack{paint(record.backdrop_paint, place), top}, {}, Operator::over};
  }

  /// A font's offsets may be any numbers. `geometry` gets the least and the greatest, which become
  /// 0 and 1.
  ColorLayer gradient(FT_ColorLine line, const Transform& place, const auto& geometry) {
    std::vector<GlyphGradient::Step> steps;
    for (FT_ColorStop stop{};
         FT_Get_Colorline_Stops(loader_, &stop, &line.color_stop_iterator) != 0;) {
      steps.push_back({real(stop.stop_offset), color(stop.color)});
      check(++points_, kMostPoints, "points");
      check(steps.size(), limits::kGradientStops, "stops in a gradient");
    }
    if (steps.size() < 2) return steps.empty() ? ColorLayer{} : ColorLayer{steps[0].color};
    std::ranges::stable_sort(steps, {}, &GlyphGradient::Step::offset);
    const double first = steps.front().offset;
    const double range = std::max(steps.back().offset - first, real(FT_F2Dot14{1}));
    for (GlyphGradient::Step& step : steps) step.offset = (step.offset - first) / range;
    const Extend extend = line.extend == FT_COLR_PAINT_EXTEND_REPEAT    ? Extend::repeat
                          : line.extend == FT_COLR_PAINT_EXTEND_REFLECT ? Extend::reflect
                                                                        : Extend::pad;
    GlyphGradient result{{}, std::move(steps), extend, place};
    geometry(result, first, first + range);
    return {std::move(result)};
  }

  ColorLayer linear(const FT_PaintLinearGradient& record, const Transform& place) {
    // Lines of one colour run parallel to the line from the first point to the third.
    const Point start = real(record.p0);
    const Point level = real(record.p2) - start;
    if (level == Point{}) return {};
    const Point normal{-level.y, level.x};
    const Point run = normal * (dot(real(record.p1) - start, normal) / dot(normal, normal));
    return gradient(record.colorline, place, [&](GlyphGradient& result, double from, double to) {
      result.geometry = LinearGradient{start + run * from, start + run * to};
    });
  }

  ColorLayer radial(const FT_PaintRadialGradient& record, const Transform& place) {
    const auto circle = [&](double offset) {
      const Circle exact =
          between({real(record.c0), real(record.r0)}, {real(record.c1), real(record.r1)}, offset);
      return Circle{exact.center, std::max(exact.radius, 0.0)};
    };
    return gradient(record.colorline, place, [&](GlyphGradient& result, double from, double to) {
      result.geometry = RadialGradient{circle(from), circle(to)};
    });
  }

  ColorLayer sweep(const FT_PaintSweepGradient& record, const Transform& place) {
    const auto angle = [&](double offset) {
      return 180 + std::lerp(degrees_of(record.start_angle), degrees_of(record.end_angle), offset);
    };
    return gradient(record.colorline, place, [&](GlyphGradient& result, double from, double to) {
      result.geometry = SweepGradient{real(record.center)};
      result.steps = around_circle(result, angle(from), angle(to));
      result.extend = Extend::pad;
    });
  }

  /// The steps from 0 to 360 degrees of a sweep whose own lie between two other angles.
  std::vector<GlyphGradient::Step> around_circle(const GlyphGradient& own, double from, double to) {
    constexpr double kMostRepeats = 64;
    const double period = (to - from) / 360;
    const bool repeats = own.extend != Extend::pad && std::abs(period) > 1 / kMostRepeats;
    const int reach =
        repeats ? static_cast<int>((1 + std::abs(from / 360)) / std::abs(period)) + 1 : 0;
    std::vector<GlyphGradient::Step> steps;
    for (int copy = -reach; copy <= reach; ++copy) {
      const auto start = std::ssize(steps);
      const bool is_mirrored = own.extend == Extend::reflect && copy % 2 != 0;
      for (const auto& [offset, shade] : own.steps) {
        const double turns = from / 360 + period * (copy + (is_mirrored ? 1 - offset : offset));
        steps.push_back({std::clamp(turns, 0.0, 1.0), shade});
      }
      if (is_mirrored) std::reverse(steps.begin() + start, steps.end());
      check(steps.size(), limits::kGradientStops, "stops in a gradient");
    }
    check(points_ += steps.size(), kMostPoints, "points");
    if (period < 0) std::ranges::reverse(steps);
    return steps;
  }

  FT_Face loader_;
  hb_face_t* face_;
  std::string_view name_;
  std::uint32_t glyph_;
  double units_per_em_ = hb_face_get_upem(face_);
  Transform from_units_ = Transform::scaling(1 / units_per_em_, -1 / units_per_em_);
  std::vector<const FT_Byte*> trail_;  // The paints that are being read.
  std::size_t paints_ = 0;
  std::size_t points_ = 0;
};

}  // namespace

ColorLayer::Stack load_color_layers(FT_Face loader, hb_face_t* face, std::string_view name,
                                    std::uint32_t glyph) {
  return LayerLoader(loader, face, name, glyph).load();
}

}  // namespace trapeze::text
