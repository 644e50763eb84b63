#include "face.h"

#include "color_layers.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <freetype/ftmm.h>
#include <freetype/ftmodapi.h>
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

}  // namespace

void check_size_limit(double size) {
  constexpr double kLargest = 1e12;
  if (std::abs(size) <= kLargest) return;
  throw Error(ErrorKind::quota,
              fmt::format("a font's size of {} is past the limit of {:.0f}", size, kLargest));
}

Face::Face(FontFile file, int index, Variation variation)
    : file_(std::move(file)),
      index_(index),
      variation_(std::move(variation)),
      serial_(next_serial()),
      loader_(open_loader()) {
  FT_Face loader = loader_.get();
  const Owned<hb_face_t, hb_face_destroy> face(hb_face_create(file_.blob(), index));
  if (!loader_ || hb_face_get_glyph_count(face.get()) == 0) {
    file_.refuse(fmt::format("it is damaged, or has no TrueType or OpenType font {}", index));
  }
  select_largest_bitmaps();
  if (!FT_IS_SCALABLE(loader) && bitmap_pixels_per_em_ == 0) {
    file_.refuse("it has neither outlines nor colour bitmaps");
  }

  if (loader->family_name != nullptr) family_ = loader->family_name;
  units_per_em_ = hb_face_get_upem(face.get());
  load_axes(face.get());
  shaper_.reset(hb_font_create(face.get()));
  if (const std::vector<float>& values = variation_.coordinates; !values.empty()) {
    hb_font_set_var_coords_design(shaper(), values.data(), static_cast<unsigned>(values.size()));
  }
  hb_font_make_immutable(shaper());
}

FT_Face Face::open_loader() const {
  const std::span bytes = file_.bytes();
  FT_Face loader = nullptr;
  if (index_ < 0 ||
      FT_New_Memory_Face(library_.get(), bytes.data(), std::ssize(bytes), index_, &loader) != 0) {
    return nullptr;
  }
  std::vector<FT_Fixed> values;
  for (const float value : variation_.coordinates) values.push_back(std::lround(value * 0x10000));
  if (!values.empty())
    FT_Set_Var_Design_Coordinates(loader, static_cast<FT_UInt>(values.size()), values.data());
  return loader;
}

void Face::load_axes(hb_face_t* face) {
  unsigned count = hb_ot_var_get_axis_count(face);
  axes_.resize(count);
  hb_ot_var_get_axis_infos(face, 0, &count, axes_.data());
  const unsigned instance = index_ >> 16;
  if (instance == 0) return;
  std::vector<float> values(count);
  hb_ot_var_named_instance_get_design_coords(face, instance - 1, &count, values.data());
  for (unsigned i = 0; i < count; ++i) axes_[i].default_value = values[i];
}

Typeface Face::varied(const Variation& variation) const {
  constexpr std::size_t kVariantsKept = 64;
  const std::lock_guard lock(mutex_);
  if (const auto found = variants_.find(variation); found != variants_.end()) return found->second;
  if (variants_.size() == kVariantsKept) variants_.clear();
  const Typeface made(std::make_shared<const Face>(file_, index_, variation));
  return variants_.emplace(variation, made).first->second;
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
  return outline_in(*hinter_->glyph, units_per_em, variation_.synthesis);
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
  GlyphArt art;
  if (FT_Load_Glyph(loader_.get(), glyph, FT_LOAD_NO_SCALE) == 0)
    art.outline = outline_in(*loader_->glyph, units_per_em_, variation_.synthesis);
  art.layers = load_color_layers(loader_.get(), hb_font_get_face(shaper()), file_.name(), glyph);
  if (!art.layers.empty()) {
    for_each_outline(art.layers,
                     [&](const Path& outline) { art.bounds = hull(art.bounds, outline.bounds()); });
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

bool Face::load_bitmap(std::uint32_t glyph, FT_Int32 flags) const {
  const FT_GlyphSlotRec& slot = *loader_->glyph;
  return bitmap_pixels_per_em_ > 0 &&
         FT_Load_Glyph(loader_.get(), glyph, FT_LOAD_COLOR | flags) == 0 &&
         slot.format == FT_GLYPH_FORMAT_BITMAP && slot.bitmap.pixel_mode == FT_PIXEL_MODE_BGRA &&
         slot.bitmap.width > 0 && slot.bitmap.rows > 0;
}

}  // namespace trapeze::text
