#include "shaping.h"

#include "face.h"
#include "itemize.h"

#include <trapeze/error.h>

#include <fmt/core.h>

namespace trapeze::text {
namespace {

/// Well within what HarfBuzz's and FriBidi's 32-bit counts reach.
constexpr std::size_t kMostBytes = std::size_t{1} << 24;

std::vector<hb_feature_t> parse_features(std::span<const std::string> settings) {
  std::vector<hb_feature_t> features;
  for (const std::string& setting : settings) {
    if (hb_feature_from_string(setting.c_str(), -1, &features.emplace_back()) == 0) {
      throw Error(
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
  Shaper(std::string_view utf8, double size, const TextOptions& options)
      : size_(size),
        options_(options),
        features_(parse_features(options.features)),
        language_(hb_language_from_string(options.language.c_str(), -1)) {
    decode(utf8);
  }

  Paragraphs shape_lines(const FaceChain& fonts) {
    const std::u32string all(characters_.begin(), characters_.end());
    const double line_height = fonts.first().metrics(size_).line_height;
    Paragraphs shaped;
    Point pen;
    for (std::size_t start = 0; start < all.size(); pen = {0, pen.y + line_height}) {
      const auto line = std::u32string_view(all).substr(start, all.find('\n', start) - start);
      for (const Item& item : itemize(line, options_.direction, fonts)) {
        shape_item(std::span(characters_).subspan(start, line.size()), item);
        shaped.runs.push_back(place(item, std::span(offsets_).subspan(start), pen));
      }
      shaped.width = std::max(shaped.width, pen.x);
      start += line.size() + 1;
    }
    return shaped;
  }

 private:
  // HarfBuzz replaces each byte that is not UTF-8, and notes where each character starts.
  void decode(std::string_view utf8) {
    const auto length = static_cast<int>(utf8.size());
    hb_buffer_add_utf8(buffer_.get(), utf8.data(), length, 0, length);
    for (const hb_glyph_info_t& character : contents()) {
      characters_.push_back(without_controls(character.codepoint));
      offsets_.push_back(character.cluster);
    }
  }

  // HarfBuzz gets the whole line, so that letters join across a change of font.
  void shape_item(std::span<const hb_codepoint_t> line, const Item& item) {
    hb_buffer_t* buffer = buffer_.get();
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_codepoints(buffer, line.data(), static_cast<int>(line.size()),
                             static_cast<unsigned>(item.start), static_cast<int>(item.length));
    hb_buffer_set_direction(buffer, item.right_to_left() ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, item.script);
    hb_buffer_set_language(buffer, language_);
    hb_shape(item.typeface->face().shaper(), buffer, features_.data(),
             static_cast<unsigned>(features_.size()));
  }

  GlyphRun place(const Item& item, std::span<const std::uint32_t> offsets, Point& pen) const {
    GlyphRun run{*item.typeface, size_, {}, options_.glyph_transform, item.right_to_left()};
    const double scale = size_ / item.typeface->face().units_per_em();
    const std::span glyphs = contents();
    const hb_glyph_position_t* step = hb_buffer_get_glyph_positions(buffer_.get(), nullptr);
    run.glyphs.reserve(glyphs.size());
    for (const hb_glyph_info_t& glyph : glyphs) {
      const Point shift{step->x_offset * scale, -scale * step->y_offset};
      const double advance = step->x_advance * scale;
      run.glyphs.push_back({glyph.codepoint, offsets[glyph.cluster], pen + shift, advance});
      pen.x += advance;
      ++step;
    }
    return run;
  }

  std::span<const hb_glyph_info_t> contents() const {
    if (hb_buffer_allocation_successful(buffer_.get()) == 0) {
      throw Error("the text takes more memory or more glyphs to shape than there are");
    }
    unsigned count = 0;
    const hb_glyph_info_t* first = hb_buffer_get_glyph_infos(buffer_.get(), &count);
    return {first, count};
  }

  double size_;
  const TextOptions& options_;
  std::vector<hb_feature_t> features_;
  hb_language_t language_;
  Owned<hb_buffer_t, hb_buffer_destroy> buffer_{hb_buffer_create()};
  std::vector<hb_codepoint_t> characters_;
  std::vector<std::uint32_t> offsets_;  // Of each character, in bytes.
};

}  // namespace

Paragraphs shape(std::string_view utf8, const FaceChain& fonts, double size,
                 const TextOptions& options) {
  if (utf8.size() > kMostBytes) {
    throw Error(fmt::format("a text of {} bytes is past the limit of {}", utf8.size(), kMostBytes));
  }
  return Shaper(utf8, size, options).shape_lines(fonts);
}

}  // namespace trapeze::text
