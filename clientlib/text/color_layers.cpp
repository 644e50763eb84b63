// Debian 12's FreeType and HarfBuzz do not read version 1 of the COLR table, so its paints are read
// here. Those that vary are taken at their defaults.

#include "color_layers.h"

#include "outlines.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <values/owned.h>

#include <fmt/core.h>
#include <hb-ot.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace trapeze::text {
namespace {

// Layers share their parts in the file, so a few bytes of it can stand for any amount of drawing.
constexpr std::size_t kMostLayers = 4096;
constexpr std::size_t kMostPaints = 4 * kMostLayers;
constexpr std::size_t kMostPoints = 1 << 18;
constexpr std::size_t kDeepestPaint = 64;

/// In the table's order.
constexpr auto kCompositeModes = [] {
  using enum Operator;
  return std::array{
      clear,      src,         dst,      over,         over_reverse,   in,         in_reverse,
      out,        out_reverse, atop,     atop_reverse, xor_,           add,        screen,
      overlay,    darken,      lighten,  color_dodge,  color_burn,     hard_light, soft_light,
      difference, exclusion,   multiply, hsl_hue,      hsl_saturation, hsl_color,  hsl_luminosity};
}();

/// A place in the table, whose numbers are big-endian. Beyond its end they are all zero.
class TableCursor {
 public:
  explicit TableCursor(std::string_view rest) : rest_(rest) {}

  const char* address() const { return rest_.data(); }
  /// The place so many bytes further on.
  TableCursor operator+(std::size_t bytes) const {
    return TableCursor(rest_.substr(std::min(bytes, rest_.size())));
  }

  std::uint32_t whole(std::size_t bytes) {
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < bytes; ++i)
      value = value << 8 | (i < rest_.size() ? static_cast<std::uint8_t>(rest_[i]) : 0);
    *this = *this + bytes;
    return value;
  }
  double units() { return static_cast<std::int16_t>(whole(2)); }
  double fraction() { return units() / 0x4000; }
  double fixed() { return static_cast<std::int32_t>(whole(4)) / 65536.0; }
  double degrees() { return 180 * fraction(); }
  Point point() { return {units(), units()}; }
  /// Follows an offset of so many bytes, which counts from `base`. Zero leads to the end.
  TableCursor follow(std::size_t bytes, TableCursor base) {
    const std::uint32_t offset = whole(bytes);
    return base + (offset != 0 ? offset : SIZE_MAX);
  }

  /// In a list that starts here with its count, the last record whose first number is at most
  /// `glyph`, or else the first.
  TableCursor search(std::size_t record_size, std::uint32_t glyph) const {
    const auto record = [&](std::size_t index) { return *this + (4 + index * record_size); };
    std::size_t first = 0;
    for (std::size_t end =
             std::min<std::size_t>(TableCursor(*this).whole(4), rest_.size() / record_size);
         end - first > 1;) {
      const std::size_t middle = std::midpoint(first, end);
      (record(middle).whole(2) <= glyph ? first : end) = middle;
    }
    return record(first);
  }

 private:
  std::string_view rest_;
};

/// The kinds of paint. Most have a twin that varies, whose number is the next.
enum class PaintFormat : std::uint8_t {
  layers = 1,
  solid = 2,
  linear = 4,
  radial = 6,
  sweep = 8,
  glyph = 10,
  color_glyph = 11,
  transform = 12,
  translate = 14,
  scale = 16,  ///< This and the next three are each followed by a form with a centre.
  uniform_scale = 20,
  rotate = 24,
  skew = 28,
  composite = 32,
};

/// That of a paint from `translate` to `skew`, whose own fields are at the cursor.
Transform simple_transform(std::uint32_t format, TableCursor fields) {
  using enum PaintFormat;
  if (PaintFormat(format & ~1U) == translate) {
    const Point shift = fields.point();
    return Transform::translation(shift.x, shift.y);
  }
  const auto kind = PaintFormat(format & ~3U);
  const double first = fields.fraction();
  const double second = kind == scale || kind == skew ? fields.fraction() : first;
  const Transform own = kind == rotate ? Transform::rotation(180 * first)
                        : kind == skew ? Transform::skew(-180 * first, 180 * second)
                                       : Transform::scaling(first, second);
  const Point center = (format & 2) != 0 ? fields.point() : Point{};
  return Transform::translation(center.x, center.y) * own *
         Transform::translation(-center.x, -center.y);
}

std::string_view bytes_of(hb_blob_t* blob) {
  return {hb_blob_get_data(blob, nullptr), hb_blob_get_length(blob)};
}

class LayerLoader {
 public:
  LayerLoader(FT_Face loader, hb_face_t* face, std::string_view name, std::uint32_t glyph)
      : loader_(loader), face_(face), name_(name), glyph_(glyph) {}

  ColorLayer::Stack load() {
    if (std::optional<ColorLayer> painted = base_glyph(glyph_, from_units_)) return {*painted};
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

  GlyphColor color(TableCursor& at) const {
    return {palette_color(at.whole(2)), std::clamp(at.fraction(), 0.0, 1.0)};
  }

  /// One of the lists of version 1, by where the header has its offset.
  TableCursor list(std::size_t field) const {
    const TableCursor table(bytes_of(table_.get()));
    return TableCursor(table).whole(2) >= 1 ? (table + field).follow(4, table) : table + SIZE_MAX;
  }

  Path outline(std::uint32_t glyph) {
    if (FT_Load_Glyph(loader_, glyph, FT_LOAD_NO_SCALE) != 0) return {};
    Path path = outline_in(*loader_->glyph, units_per_em_);
    check(points_ += path.points().size(), kMostPoints, "points");
    return path;
  }

  // In what follows, `place` maps a paint's own coordinates, which are font units, to the glyph's.

  std::optional<ColorLayer> base_glyph(std::uint32_t glyph, const Transform& place) {
    const TableCursor roots = list(14);
    TableCursor root = roots.search(6, glyph);
    if (TableCursor(roots).whole(4) == 0 || root.whole(2) != glyph) return {};
    ColorLayer layer{ColorLayer::Stack{paint(root.follow(4, roots), place)}};

    const TableCursor clips = list(22);
    if (TableCursor clip = (clips + 1).search(7, glyph);
        TableCursor(clips).whole(1) == 1 && clip.whole(2) <= glyph && glyph <= clip.whole(2)) {
      TableCursor box = clip.follow(3, clips) + 1;
      const Point from = box.point();
      const Point size = box.point() - from;
      layer.outline = Path().add_path(Path().add_rect({from.x, from.y, size.x, size.y}), place);
    }
    return layer;
  }

  /// One that is damaged, or that lies inside itself, is blank.
  ColorLayer paint(TableCursor record, const Transform& place) {
    check(++paints_, kMostPaints, "paints");
    check(trail_.size() + 1, kDeepestPaint, "nested paints");
    const bool is_sane = place.is_finite() && place.largest_scale() < limits::kOffset;
    if (!is_sane || std::ranges::count(trail_, record.address()) > 0) return {};
    trail_.push_back(record.address());
    ColorLayer layer = read_paint(record, place);
    trail_.pop_back();
    return layer;
  }

  ColorLayer read_paint(TableCursor record, const Transform& place) {
    using enum PaintFormat;
    TableCursor at = record;
    const std::uint32_t format = at.whole(1);
    const auto child = [&] { return at.follow(3, record); };
    if (PaintFormat(format) == layers) return stack(at, place);
    if (PaintFormat(format) == color_glyph)
      return base_glyph(at.whole(2), place).value_or(ColorLayer{});
    if (PaintFormat(format & ~1U) == solid) return {color(at)};
    if (format == 0 || PaintFormat(format) > composite) return {};

    const TableCursor first = child();
    switch (PaintFormat(format & ~1U)) {
      case linear:
        return linear_gradient({first, format % 2 != 0}, at, place);
      case radial:
        return radial_gradient({first, format % 2 != 0}, at, place);
      case sweep:
        return sweep_gradient({first, format % 2 != 0}, at, place);
      case glyph:
        return cut_out(paint(first, place), at.whole(2), place);
      case transform: {
        at = child();
        return paint(first, place * Transform{at.fixed(), at.fixed(), at.fixed(), at.fixed(),
                                              at.fixed(), at.fixed()});
      }
      case composite: {
        const std::uint32_t mode = at.whole(1);
        if (mode >= kCompositeModes.size()) return {};
        const ColorLayer top{ColorLayer::Stack{paint(first, place)}, {}, kCompositeModes[mode]};
        return {ColorLayer::Stack{paint(child(), place), top}, {}, Operator::over};
      }
      default:
        return paint(first, place * simple_transform(format, at));
    }
  }

  ColorLayer stack(TableCursor at, const Transform& place) {
    const TableCursor all = list(18);
    const std::uint32_t count = at.whole(1);
    TableCursor next = all + (4 + std::size_t{4} * at.whole(4));
    ColorLayer::Stack layers;
    while (layers.size() < count) layers.push_back(paint(next.follow(4, all), place));
    return {std::move(layers)};
  }

  ColorLayer cut_out(ColorLayer layer, std::uint32_t glyph, const Transform& place) {
    if (layer.outline || layer.op) layer = {ColorLayer::Stack{std::move(layer)}};
    const Transform to_units = Transform::scaling(units_per_em_, -units_per_em_);
    layer.outline = Path().add_path(outline(glyph), place * to_units);
    return layer;
  }

  struct ColorLine {
    TableCursor at;
    bool varies;  ///< Then each stop has four more bytes.
  };

  /// A font's offsets may be any numbers. `geometry` gets the least and the greatest, which become
  /// 0 and 1.
  ColorLayer gradient(ColorLine line, const Transform& place, const auto& geometry) {
    const std::uint32_t mode = line.at.whole(1);
    const std::uint32_t count = line.at.whole(2);
    check(count, limits::kGradientStops, "stops in a gradient");
    check(points_ += count, kMostPoints, "points");
    std::vector<GlyphGradient::Step> steps;
    for (; steps.size() < count; line.at = line.at + (line.varies ? 4 : 0))
      steps.push_back({line.at.fraction(), color(line.at)});
    if (steps.size() < 2) return steps.empty() ? ColorLayer{} : ColorLayer{steps[0].color};
    std::ranges::stable_sort(steps, {}, &GlyphGradient::Step::offset);
    const double first = steps.front().offset;
    const double range = std::max(steps.back().offset - first, 0x1p-14);
    for (GlyphGradient::Step& step : steps) step.offset = (step.offset - first) / range;
    const Extend extend = mode == 1 ? Extend::repeat : mode == 2 ? Extend::reflect : Extend::pad;
    GlyphGradient result{{}, std::move(steps), extend, place};
    geometry(result, first, first + range);
    return {std::move(result)};
  }

  ColorLayer linear_gradient(ColorLine line, TableCursor at, const Transform& place) {
    // Lines of one colour run parallel to the line from the first point to the third.
    const Point start = at.point();
    const Point end = at.point();
    const Point level = at.point() - start;
    if (level == Point{}) return {};
    const Point normal{-level.y, level.x};
    const Point run = normal * (dot(end - start, normal) / dot(normal, normal));
    return gradient(line, place, [&](GlyphGradient& result, double from, double to) {
      result.geometry = LinearGradient{start + run * from, start + run * to};
    });
  }

  ColorLayer radial_gradient(ColorLine line, TableCursor at, const Transform& place) {
    const Circle start{at.point(), 1.0 * at.whole(2)};
    const Circle end{at.point(), 1.0 * at.whole(2)};
    const auto circle = [&](double offset) {
      return Circle{start.center + (end.center - start.center) * offset,
                    std::max(start.radius + (end.radius - start.radius) * offset, 0.0)};
    };
    return gradient(line, place, [&](GlyphGradient& result, double from, double to) {
      result.geometry = RadialGradient{circle(from), circle(to)};
    });
  }

  ColorLayer sweep_gradient(ColorLine line, TableCursor at, const Transform& place) {
    const Point center = at.point();
    const double start = 180 + at.degrees();
    const double turn = 180 + at.degrees() - start;
    return gradient(line, place, [&](GlyphGradient& result, double from, double to) {
      result.geometry = SweepGradient{center};
      result.steps = around_circle(result, start + turn * from, start + turn * to);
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
  Owned<hb_blob_t, hb_blob_destroy> table_{
      hb_face_reference_table(face_, HB_TAG('C', 'O', 'L', 'R'))};
  std::vector<const char*> trail_;  // The paints that are being read.
  std::size_t paints_ = 0;
  std::size_t points_ = 0;
};

}  // namespace

ColorLayer::Stack load_color_layers(FT_Face loader, hb_face_t* face, std::string_view name,
                                    std::uint32_t glyph) {
  return LayerLoader(loader, face, name, glyph).load();
}

}  // namespace trapeze::text
