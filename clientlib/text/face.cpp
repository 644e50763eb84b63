#include "face.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <freetype/ftmodapi.h>
#include <freetype/ftoutln.h>
#include <hb-ot.h>
#include <values/lifetime.h>

#include <algorithm>
#include <atomic>
#include <cmath>

namespace trapeze::text {
namespace {

std::uint64_t next_serial() {
  static std::atomic<std::uint64_t> last;
  return ++last;
}

/// Turns FreeType's outline, in font units with y up, into a path.
class OutlineReader {
 public:
  explicit OutlineReader(double units_per_em) : halves_per_em_(2 * units_per_em) {}

  Path read(FT_Outline& outline) && {
    // FreeType finds TrueType's implied points by halving integers, which doubling makes exact.
    const FT_Outline_Funcs steps{move, line, quadratic, cubic, /*shift=*/1, /*delta=*/0};
    if (FT_Outline_Decompose(&outline, &steps, this) != 0) return {};
    close();
    return std::move(path_);
  }

 private:
  using Vector = const FT_Vector*;

  static OutlineReader& self(void* reader) { return *static_cast<OutlineReader*>(reader); }
  static int move(Vector to, void* reader) {
    self(reader).close();
    self(reader).start_ = self(reader).point(to);
    return 0;
  }
  static int line(Vector to, void* reader) {
    OutlineReader& r = self(reader);
    r.contour().line_to(r.point(to));
    return 0;
  }
  static int quadratic(Vector control, Vector to, void* reader) {
    OutlineReader& r = self(reader);
    r.contour().quadratic_to(r.point(control), r.point(to));
    return 0;
  }
  static int cubic(Vector control1, Vector control2, Vector to, void* reader) {
    OutlineReader& r = self(reader);
    r.contour().cubic_to(r.point(control1), r.point(control2), r.point(to));
    return 0;
  }

  Point point(Vector v) const {
    return Point{static_cast<double>(v->x), static_cast<double>(-v->y)} / halves_per_em_;
  }
  Path& contour() {
    if (contour_.empty()) contour_.move_to(start_);
    return contour_;
  }
  // Fonts mark anchors with contours of one point, which are not ink.
  void close() {
    if (contour_.points().size() > 2) path_.add_path(contour_.close());
    contour_.clear();
  }

  double halves_per_em_;
  Point start_;
  Path contour_;
  Path path_;
};

// Each keeps its first point. FreeType's own reversal may put a cubic's control point there, and
// then cannot decompose the outline.
void reverse_contours(FT_Outline& outline) {
  int first = 0;
  for (const int last : std::span(outline.contours, outline.n_contours)) {
    if (last > first) {
      std::reverse(outline.points + first + 1, outline.points + last + 1);
      std::reverse(outline.tags + first + 1, outline.tags + last + 1);
    }
    first = last + 1;
  }
}

Path outline_in(FT_GlyphSlotRec& slot, double units_per_em) {
  if (slot.format != FT_GLYPH_FORMAT_OUTLINE) return {};
  // PostScript outlines wind against TrueType's, and would cancel them where two glyphs overlap.
  if ((slot.outline.flags & FT_OUTLINE_REVERSE_FILL) != 0) reverse_contours(slot.outline);
  return OutlineReader(units_per_em).read(slot.outline);
}

std::optional<Color> palette_color(hb_face_t* face, unsigned index) {
  hb_color_t color = 0;
  unsigned count = 1;
  hb_ot_color_palette_get_colors(face, 0, index, &count, &color);
  if (count == 0) return std::nullopt;
  // The parentheses pick the functions, which return bytes, over the macros, which do not.
  return Color{(hb_color_get_red)(color), (hb_color_get_green)(color), (hb_color_get_blue)(color),
               (hb_color_get_alpha)(color)};
}

}  // namespace

void check_size_limit(double size) {
  constexpr double kLargest = 1e12;
  if (std::abs(size) <= kLargest) return;
  throw Error(ErrorKind::quota,
              fmt::format("a font's size of {} is past the limit of {:.0f}", size, kLargest));
}

Face::Face(std::filesystem::path file, int index)
    : file_(std::move(file)), index_(index), serial_(next_serial()) {
  const auto unusable = [&](std::string_view cause) {
    return Error(ErrorKind::file, fmt::format("cannot use the font {}: {}", file_.string(), cause));
  };
  std::error_code error;
  if (!is_regular_file(file_, error)) throw unusable(error ? error.message() : "it is not a file");
  bytes_.reset(hb_blob_create_from_file_or_fail(file_.c_str()));
  if (!bytes_) throw unusable("it cannot be read");

  FT_Library library = nullptr;
  if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
  library_.reset(library);
  loader_.reset(open_loader());
  FT_Face loader = loader_.get();
  const Owned<hb_face_t, hb_face_destroy> face(hb_face_create(bytes_.get(), index));
  if (!loader_ || hb_face_get_glyph_count(face.get()) == 0) {
    throw unusable(fmt::format("it is damaged, or has no TrueType or OpenType font {}", index));
  }
  select_largest_bitmaps();
  if (!FT_IS_SCALABLE(loader) && bitmap_pixels_per_em_ == 0) {
    throw unusable("it has neither outlines nor colour bitmaps");
  }

  if (loader->family_name != nullptr) family_ = loader->family_name;
  units_per_em_ = hb_face_get_upem(face.get());
  shaper_.reset(hb_font_create(face.get()));
  hb_font_make_immutable(shaper_.get());
}

FT_Face Face::open_loader() const {
  unsigned length = 0;
  const auto* data = reinterpret_cast<const FT_Byte*>(hb_blob_get_data(bytes_.get(), &length));
  FT_Face loader = nullptr;
  const bool opens =
      index_ >= 0 && FT_New_Memory_Face(library_.get(), data, length, index_, &loader) == 0;
  return opens ? loader : nullptr;
}

void Face::select_largest_bitmaps() {
  if (!FT_HAS_COLOR(loader_) || !FT_HAS_FIXED_SIZES(loader_)) return;
  const std::span sizes(loader_->available_sizes, loader_->num_fixed_sizes);
  const auto largest = std::ranges::max_element(sizes, {}, &FT_Bitmap_Size::y_ppem);
  if (FT_Select_Size(loader_.get(), static_cast<int>(largest - sizes.begin())) == 0) {
    bitmap_pixels_per_em_ = static_cast<double>(largest->y_ppem) / 64;
  }
}

FontMetrics Face::metrics(double size) const {
  const auto metric = [&](hb_ot_metrics_tag_t tag) {
    hb_position_t units = 0;
    hb_ot_metrics_get_position_with_fallback(shaper(), tag, &units);
    return units / units_per_em_ * size;
  };
  const double ascent = metric(HB_OT_METRICS_TAG_HORIZONTAL_ASCENDER);
  const double descent = 0 - metric(HB_OT_METRICS_TAG_HORIZONTAL_DESCENDER);
  return {.ascent = ascent,
          .descent = descent,
          .line_height = ascent + descent + metric(HB_OT_METRICS_TAG_HORIZONTAL_LINE_GAP),
          .x_height = metric(HB_OT_METRICS_TAG_X_HEIGHT),
          .cap_height = metric(HB_OT_METRICS_TAG_CAP_HEIGHT),
          .underline_offset = 0 - metric(HB_OT_METRICS_TAG_UNDERLINE_OFFSET),
          .underline_thickness = metric(HB_OT_METRICS_TAG_UNDERLINE_SIZE),
          .strikeout_offset = metric(HB_OT_METRICS_TAG_STRIKEOUT_OFFSET),
          .strikeout_thickness = metric(HB_OT_METRICS_TAG_STRIKEOUT_SIZE),
          .subscript_offset = metric(HB_OT_METRICS_TAG_SUBSCRIPT_EM_Y_OFFSET),
          .superscript_offset = metric(HB_OT_METRICS_TAG_SUPERSCRIPT_EM_Y_OFFSET)};
}

const GlyphArt& Face::art(std::uint32_t glyph) const {
  static const GlyphArt* const blank = immortal(GlyphArt{});
  const std::lock_guard lock(mutex_);
  if (glyph >= loader_->num_glyphs) return *blank;
  auto found = art_.find(glyph);
  if (found == art_.end()) found = art_.emplace(glyph, load_art(glyph)).first;
  return found->second;
}

// The automatic hinter works in integers, treats all fonts alike and runs none of their programs.
std::optional<Path> Face::hinted_outline(std::uint32_t glyph, double pixels_per_em) const {
  const std::lock_guard lock(mutex_);
  if (!hinter_) {
    // FREETYPE_PROPERTIES in the environment could turn darkening on.
    const FT_Bool yes = 1;
    FT_Property_Set(library_.get(), "autofitter", "no-stem-darkening", &yes);
    hinter_.reset(open_loader());
  }
  const double units_per_em = 64 * pixels_per_em;
  constexpr FT_Int32 kLight = FT_LOAD_TARGET_LIGHT | FT_LOAD_FORCE_AUTOHINT | FT_LOAD_NO_BITMAP;
  if (!hinter_ || FT_IS_TRICKY(hinter_) ||
      FT_Set_Char_Size(hinter_.get(), 0, std::lround(units_per_em), 0, 0) != 0 ||
      FT_Load_Glyph(hinter_.get(), glyph, kLight) != 0) {
    return std::nullopt;
  }
  return outline_in(*hinter_->glyph, units_per_em);
}

std::optional<Image> Face::bitmap(std::uint32_t glyph) const {
  const std::lock_guard lock(mutex_);
  if (!load_bitmap(glyph, 0)) return std::nullopt;
  const FT_Bitmap& bitmap = loader_->glyph->bitmap;
  Image image({static_cast<int>(bitmap.width), static_cast<int>(bitmap.rows)});
  for (int y = 0; y < image.size().height; ++y) {
    const unsigned char* bgra = bitmap.buffer + y * bitmap.pitch;
    for (int x = 0; x < image.size().width; ++x, bgra += 4) {
      image.set_pixel(x, y,
                      {std::uint32_t{bgra[3]} << 24 | bgra[2] << 16 | bgra[1] << 8 | bgra[0]});
    }
  }
  return image;
}

GlyphArt Face::load_art(std::uint32_t glyph) const {
  GlyphArt art{load_outline(glyph), load_layers(glyph)};
  if (!art.layers.empty()) {
    for (const ColorLayer& layer : art.layers)
      art.bounds = hull(art.bounds, layer.outline.bounds());
  } else if (load_bitmap(glyph, FT_LOAD_BITMAP_METRICS_ONLY)) {
    const FT_GlyphSlotRec& slot = *loader_->glyph;
    const double em = bitmap_pixels_per_em_;
    art.has_bitmap = true;
    art.bounds = {slot.bitmap_left / em, -slot.bitmap_top / em, slot.bitmap.width / em,
                  slot.bitmap.rows / em};
  } else {
    art.bounds = art.outline.bounds();
  }
  return art;
}

Path Face::load_outline(std::uint32_t glyph) const {
  if (FT_Load_Glyph(loader_.get(), glyph, FT_LOAD_NO_SCALE) != 0) return {};
  return outline_in(*loader_->glyph, units_per_em_);
}

std::vector<ColorLayer> Face::load_layers(std::uint32_t glyph) const {
  hb_face_t* face = hb_font_get_face(shaper());
  unsigned count = hb_ot_color_glyph_get_layers(face, glyph, 0, nullptr, nullptr);
  // Layers share outlines in the file, so a few bytes of it can stand for any number of points.
  constexpr std::size_t kMostLayers = 4096;
  constexpr std::size_t kMostPoints = 1 << 18;
  const auto check = [&](std::size_t amount, std::size_t most, std::string_view what) {
    if (amount <= most) return;
    throw Error(ErrorKind::quota,
                fmt::format("colour glyph {} of {} has more than the limit of {} {}", glyph,
                            file_.string(), most, what));
  };
  check(count, kMostLayers, "layers");
  std::vector<hb_ot_color_layer_t> records(count);
  hb_ot_color_glyph_get_layers(face, glyph, 0, &count, records.data());
  std::vector<ColorLayer> layers;
  std::size_t points = 0;
  for (const hb_ot_color_layer_t& record : std::span(records).first(count)) {
    layers.push_back({load_outline(record.glyph), palette_color(face, record.color_index)});
    check(points += layers.back().outline.points().size(), kMostPoints, "points");
  }
  return layers;
}

bool Face::load_bitmap(std::uint32_t glyph, FT_Int32 flags) const {
  const FT_GlyphSlotRec& slot = *loader_->glyph;
  return bitmap_pixels_per_em_ > 0 &&
         FT_Load_Glyph(loader_.get(), glyph, FT_LOAD_COLOR | flags) == 0 &&
         slot.format == FT_GLYPH_FORMAT_BITMAP && slot.bitmap.pixel_mode == FT_PIXEL_MODE_BGRA &&
         slot.bitmap.width > 0 && slot.bitmap.rows > 0;
}

}  // namespace trapeze::text
