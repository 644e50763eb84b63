#include "shaping.h"

#include "face.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace trapeze::text {
namespace {

constexpr std::array kOptionalLigatures{HB_TAG('l', 'i', 'g', 'a'), HB_TAG('c', 'l', 'i', 'g')};
constexpr std::array kCursiveScripts{
    HB_SCRIPT_ARABIC, HB_SCRIPT_HANIFI_ROHINGYA, HB_SCRIPT_MANDAIC, HB_SCRIPT_MONGOLIAN,
    HB_SCRIPT_NKO,    HB_SCRIPT_PHAGS_PA,        HB_SCRIPT_SYRIAC};

/// Vertical lines are laid out along x like any other, and this stands them up.
constexpr Transform kQuarterTurn{0, 1, -1, 0, 0, 0};

double letter_spacing_of(const Item& item, const TextOptions& options) {
  const bool joins = std::ranges::find(kCursiveScripts, item.script) != kCursiveScripts.end();
  return joins ? 0 : options.letter_spacing;
}

std::vector<hb_feature_t> features_of(const Item& item, const TextOptions& options) {
  std::vector<hb_feature_t> features;
  if (letter_spacing_of(item, options) != 0) {
    for (const hb_tag_t tag : kOptionalLigatures) {
      features.push_back({tag, 0, HB_FEATURE_GLOBAL_START, HB_FEATURE_GLOBAL_END});
    }
  }
  for (const std::string& setting : options.features) {
    if (hb_feature_from_string(setting.c_str(), -1, &features.emplace_back()) == 0) {
      throw Error(
          ErrorKind::quota,
          fmt::format("'{:.60}' is not a font feature, such as smcp, -liga or salt=2", setting));
    }
  }
  return features;
}

}  // namespace

Shaper::Shaper(const Characters& characters) : characters_(characters), spans_(characters.spans) {
  // A bad feature is an error even with nothing to shape.
  for (const TextSpan& span : spans_) features_of({}, span.options);
}

void Shaper::add(const Item& item) {
  shape_item(item);
  place(item);
}

void Shaper::move_to(Point pen) {
  pen_ = pen;
  gap_ = {};
}

std::vector<GlyphRun> Shaper::take_runs() {
  move_to({});
  return std::exchange(runs_, {});
}

// HarfBuzz gets the whole text, so that letters join across a change of font or a wrap.
void Shaper::shape_item(const Item& item) {
  const TextOptions& options = spans_[item.span].options;
  const std::vector<hb_feature_t> features = features_of(item, options);
  hb_buffer_t* buffer = buffer_.get();
  hb_buffer_clear_contents(buffer);
  hb_buffer_add_codepoints(buffer,
                           reinterpret_cast<const hb_codepoint_t*>(characters_.shown.data()),
                           static_cast<int>(characters_.shown.size()),
                           static_cast<unsigned>(item.start), static_cast<int>(item.length));
  hb_buffer_set_direction(buffer, item.upright           ? HB_DIRECTION_TTB
                                  : item.right_to_left() ? HB_DIRECTION_RTL
                                                         : HB_DIRECTION_LTR);
  hb_buffer_set_script(buffer, item.script);
  hb_buffer_set_language(buffer, hb_language_from_string(options.language.c_str(), -1));
  hb_shape(Face::of(*item.typeface).shaper(), buffer, features.data(),
           static_cast<unsigned>(features.size()));
}

void Shaper::place(const Item& item) {
  const TextOptions& options = spans_[item.span].options;
  const double size = spans_[item.span].font.size();
  const double scale = size / Face::of(*item.typeface).units_per_em();
  const bool is_vertical = spans_.front().options.writing != Writing::horizontal;
  GlyphRun& run = runs_.emplace_back(
      GlyphRun{*item.typeface, size, {}, options.glyph_transform, item.right_to_left()});
  Point baseline;
  if (is_vertical && !item.upright) {
    // Ascent and descent leave room for accents, so they would put the letters off centre.
    baseline.y = item.typeface->metrics(size).x_height / 2;
    run.glyph_transform = kQuarterTurn * run.glyph_transform;
  }

  const std::span glyphs = contents_of(buffer_.get());
  const hb_glyph_position_t* step = hb_buffer_get_glyph_positions(buffer_.get(), nullptr);
  run.glyphs.reserve(glyphs.size());
  for (std::size_t i = 0; i < glyphs.size(); ++i, ++step) {
    const std::size_t at = glyphs[i].cluster;
    const bool is_visible = !is_ignorable(characters_.shown[at]);
    const bool ends_cluster = i + 1 == glyphs.size() || glyphs[i + 1].cluster != glyphs[i].cluster;
    if (is_visible) open_gap();
    const Point shift = item.upright ? Point{-scale * step->y_offset, -scale * step->x_offset}
                                     : Point{scale * step->x_offset, -scale * step->y_offset};
    double advance = scale * (item.upright ? -step->y_advance : step->x_advance);
    if (ends_cluster && separates_words(characters_.shown[at])) advance += options.word_spacing;
    if (ends_cluster && is_visible) gap_ = {letter_spacing_of(item, options), runs_.size() - 1, i};
    const Point position = pen_ + shift + baseline;
    run.glyphs.push_back({glyphs[i].codepoint, characters_.offsets[at],
                          is_vertical ? kQuarterTurn(position) : position, advance});
    pen_.x += advance;
  }
}

void Shaper::open_gap() {
  if (gap_.width == 0) return;
  runs_[gap_.run].glyphs[gap_.glyph].advance += gap_.width;
  pen_.x += std::exchange(gap_.width, 0);
}

Paragraphs shape(std::span<const TextSpan> spans) {
  Characters characters(spans);
  Shaper shaper(characters);
  const std::u32string_view all = characters.shown;
  double length = 0;
  for (std::size_t start = 0; start < all.size();) {
    const std::u32string_view line = all.substr(start, all.find('\n', start) - start);
    const Embedding embedding = resolve_embedding(line, spans.front().options.direction);
    std::vector<Item> items = itemize(characters, start, embedding.levels);
    reorder(items);
    for (const Item& item : items) shaper.add(item);
    length = std::max(length, shaper.pen().x);
    start += line.size() + 1;
    if (start < all.size())
      shaper.move_to(
          {0, shaper.pen().y + spans[characters.owners[start]].font.metrics().line_height});
  }
  return {std::move(characters.utf8), shaper.take_runs(), length};
}

}  // namespace trapeze::text
