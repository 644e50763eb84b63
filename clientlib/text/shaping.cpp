#include "shaping.h"

#include "face.h"
#include "itemize.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace trapeze::text {
namespace {

/// Well within what HarfBuzz's and FriBidi's 32-bit counts reach.
constexpr std::size_t kMostBytes = std::size_t{1} << 24;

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

/// Fonts have no glyphs for control characters, so each becomes what it means.
char32_t without_controls(char32_t c) {
  if (c == '\n' || c == U'\u2028' || c == U'\u2029') return '\n';
  if (c == '\t') return ' ';
  const bool is_control = c < 0x20 || (c >= 0x7F && c < 0xA0);
  return is_control ? U'\u200B' : c;
}

class Shaper {
 public:
  explicit Shaper(std::span<const TextSpan> spans) : spans_(spans) {
    for (std::uint32_t span = 0; span < spans.size(); ++span) decode(span);
  }

  Paragraphs shape_lines() && {
    const std::u32string all(characters_.begin(), characters_.end());
    for (std::size_t start = 0; start < all.size();) {
      const auto line = std::u32string_view(all).substr(start, all.find('\n', start) - start);
      for (const Item& item : itemize(line, std::span(owners_).subspan(start), spans_)) {
        shape_item(std::span(characters_).subspan(start, line.size()), item);
        place(item, start);
      }
      shaped_.length = std::max(shaped_.length, pen_.x);
      start += line.size() + 1;
      if (start < all.size())
        pen_ = {0, pen_.y + spans_[owners_[start]].font.metrics().line_height};
      gap_ = {};
    }
    return std::move(shaped_);
  }

 private:
  // Letter spacing that waits for a character to follow, since a line does not end with any.
  struct Gap {
    double width = 0;
    std::size_t run = 0;  // With `glyph`, whose advance it joins.
    std::size_t glyph = 0;
  };

  // HarfBuzz replaces each byte that is not UTF-8, and notes where each character starts.
  void decode(std::uint32_t span) {
    const std::string& utf8 = spans_[span].utf8;
    features_of({}, spans_[span].options);  // A bad one is an error even with nothing to shape.
    const auto length = static_cast<int>(utf8.size());
    hb_buffer_clear_contents(buffer_.get());
    hb_buffer_add_utf8(buffer_.get(), utf8.data(), length, 0, length);
    for (const hb_glyph_info_t& character : contents()) {
      characters_.push_back(without_controls(character.codepoint));
      offsets_.push_back(static_cast<std::uint32_t>(shaped_.utf8.size()) + character.cluster);
      owners_.push_back(span);
    }
    shaped_.utf8 += utf8;
  }

  // HarfBuzz gets the whole line, so that letters join across a change of font.
  void shape_item(std::span<const hb_codepoint_t> line, const Item& item) {
    const TextOptions& options = spans_[item.span].options;
    const std::vector<hb_feature_t> features = features_of(item, options);
    hb_buffer_t* buffer = buffer_.get();
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_codepoints(buffer, line.data(), static_cast<int>(line.size()),
                             static_cast<unsigned>(item.start), static_cast<int>(item.length));
    hb_buffer_set_direction(buffer, item.upright           ? HB_DIRECTION_TTB
                                    : item.right_to_left() ? HB_DIRECTION_RTL
                                                           : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, item.script);
    hb_buffer_set_language(buffer, hb_language_from_string(options.language.c_str(), -1));
    hb_shape(Face::of(*item.typeface).shaper(), buffer, features.data(),
             static_cast<unsigned>(features.size()));
  }

  void place(const Item& item, std::size_t line_start) {
    const TextOptions& options = spans_[item.span].options;
    const double size = spans_[item.span].font.size();
    const double scale = size / Face::of(*item.typeface).units_per_em();
    const bool is_vertical = spans_.front().options.writing != Writing::horizontal;
    GlyphRun& run = shaped_.runs.emplace_back(
        GlyphRun{*item.typeface, size, {}, options.glyph_transform, item.right_to_left()});
    Point baseline;
    if (is_vertical && !item.upright) {
      // Ascent and descent leave room for accents, so they would put the letters off centre.
      baseline.y = item.typeface->metrics(size).x_height / 2;
      run.glyph_transform = kQuarterTurn * run.glyph_transform;
    }

    const std::span glyphs = contents();
    const hb_glyph_position_t* step = hb_buffer_get_glyph_positions(buffer_.get(), nullptr);
    run.glyphs.reserve(glyphs.size());
    for (std::size_t i = 0; i < glyphs.size(); ++i, ++step) {
      const std::size_t at = line_start + glyphs[i].cluster;
      const bool is_visible = !is_ignorable(characters_[at]);
      const bool ends_cluster =
          i + 1 == glyphs.size() || glyphs[i + 1].cluster != glyphs[i].cluster;
      if (is_visible) open_gap();
      const Point shift = item.upright ? Point{-scale * step->y_offset, -scale * step->x_offset}
                                       : Point{scale * step->x_offset, -scale * step->y_offset};
      double advance = scale * (item.upright ? -step->y_advance : step->x_advance);
      if (ends_cluster && separates_words(characters_[at])) advance += options.word_spacing;
      if (ends_cluster && is_visible)
        gap_ = {letter_spacing_of(item, options), shaped_.runs.size() - 1, i};
      const Point position = pen_ + shift + baseline;
      run.glyphs.push_back({glyphs[i].codepoint, offsets_[at],
                            is_vertical ? kQuarterTurn(position) : position, advance});
      pen_.x += advance;
    }
  }

  void open_gap() {
    if (gap_.width == 0) return;
    shaped_.runs[gap_.run].glyphs[gap_.glyph].advance += gap_.width;
    pen_.x += std::exchange(gap_.width, 0);
  }

  std::span<const hb_glyph_info_t> contents() const {
    if (hb_buffer_allocation_successful(buffer_.get()) == 0) {
      throw Error(ErrorKind::quota,
                  "the text takes more memory or more glyphs to shape than there are");
    }
    unsigned count = 0;
    const hb_glyph_info_t* first = hb_buffer_get_glyph_infos(buffer_.get(), &count);
    return {first, count};
  }

  std::span<const TextSpan> spans_;
  Owned<hb_buffer_t, hb_buffer_destroy> buffer_{hb_buffer_create()};
  std::vector<hb_codepoint_t> characters_;
  std::vector<std::uint32_t> offsets_;  // Of each character, in bytes.
  std::vector<std::uint32_t> owners_;   // Of each character, among the spans.
  Point pen_;
  Gap gap_;
  Paragraphs shaped_;
};

}  // namespace

Paragraphs shape(std::span<const TextSpan> spans) {
  std::size_t bytes = 0;
  for (const TextSpan& span : spans) bytes += span.utf8.size();
  if (bytes > kMostBytes) {
    throw Error(ErrorKind::quota,
                fmt::format("a text of {} bytes is past the limit of {}", bytes, kMostBytes));
  }
  return Shaper(spans).shape_lines();
}

}  // namespace trapeze::text
