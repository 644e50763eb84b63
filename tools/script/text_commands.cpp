#include "command.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace trapeze::script {
namespace {

// Whether each byte beyond ASCII is in a sequence of the right length, as no legacy encoding has
// it.
bool looks_like_utf8(std::string_view text) {
  int awaited = 0;
  for (const char byte : text) {
    const int ones = std::countl_one(static_cast<unsigned char>(byte));
    if ((ones == 1) != (awaited > 0)) return false;
    awaited = ones == 1 ? awaited - 1 : std::max(0, ones - 1);
  }
  return awaited == 0;
}

Text take_text(const Session& session, Arguments& arguments) {
  const TextSettings& text_settings = session.target().text_settings();
  return {take_string(arguments), font_of(session, text_settings), text_settings.options};
}

Path take_outlines(const Session& session, Arguments& arguments) {
  const Point origin = arguments.point();
  return take_text(session, arguments).path(origin);
}

void draw_text(Session& session, Arguments& arguments) {
  const Point origin = arguments.point();
  session.canvas().fill(take_text(session, arguments), origin);
}

void show(Session& session, Arguments& arguments) {
  session.canvas().show(take_text(session, arguments));
}

void stroke_text(Session& session, Arguments& arguments) {
  session.canvas().stroke(take_outlines(session, arguments));
}

void clip_text(Session& session, Arguments& arguments) {
  session.canvas().clip(take_outlines(session, arguments));
}

void text_metrics(Session& session, Arguments& arguments) {
  const Text laid_out = take_text(session, arguments);
  const Rect ink = laid_out.bounds();
  session.host().print(fmt::format("advance {:g} bounds {:g} {:g} {:g} {:g}", laid_out.advance(),
                                   ink.x, ink.y, ink.width, ink.height));
}

void font_metrics(Session& session, Arguments& /*arguments*/) {
  const Font chosen = font_of(session, session.target().text_settings());
  const FontMetrics metrics = chosen.metrics();
  session.host().print(fmt::format(
      "ascent {:g} descent {:g} line-height {:g} x-height {:g} cap-height {:g} family {}",
      metrics.ascent, metrics.descent, metrics.line_height, metrics.x_height, metrics.cap_height,
      chosen.typeface().family()));
}

template <void (*kChange)(TextSettings&, Arguments&)>
void change_text_settings(Session& session, Arguments& arguments) {
  TextSettings text_settings = session.target().text_settings();
  kChange(text_settings, arguments);
  // Laying out nothing reports a bad value on the line that has it.
  const Text trial("", font_of(session, text_settings), text_settings.options);
  session.target().text_settings() = std::move(text_settings);
}

void font(TextSettings& text_settings, Arguments& arguments) {
  text_settings.families = arguments.word();
  text_settings.size = arguments.number();
}

void font_weight(TextSettings& text_settings, Arguments& arguments) {
  text_settings.style.weight = arguments.trailing("normal") ? 400
                               : arguments.trailing("bold") ? 700
                                                            : arguments.integer();
}

void font_slant(TextSettings& text_settings, Arguments& arguments) {
  using enum Slant;
  text_settings.style.slant =
      arguments.choice<Slant>({{"upright", upright}, {"italic", italic}, {"oblique", oblique}});
}

void font_stretch(TextSettings& text_settings, Arguments& arguments) {
  text_settings.style.stretch = arguments.integer();
}

void font_fit(TextSettings& text_settings, Arguments& arguments) {
  text_settings.fit.reset();
  if (!arguments.choice<bool>({{"on", true}, {"off", false}})) return;
  FontFit& fit = text_settings.fit.emplace();
  while (!arguments.empty()) {
    const std::string& axis = arguments.word();
    fit.axes[axis] = arguments.number();
  }
}

void font_features(TextSettings& text_settings, Arguments& arguments) {
  text_settings.options.features.clear();
  while (!arguments.empty()) text_settings.options.features.push_back(arguments.word());
}

void text_direction(TextSettings& text_settings, Arguments& arguments) {
  using enum Direction;
  text_settings.options.direction = arguments.choice<Direction>(
      {{"auto", automatic}, {"ltr", left_to_right}, {"rtl", right_to_left}});
}

void text_writing(TextSettings& text_settings, Arguments& arguments) {
  using enum Writing;
  text_settings.options.writing = arguments.choice<Writing>(
      {{"horizontal", horizontal}, {"vertical", vertical}, {"vertical-upright", vertical_upright}});
}

void text_spacing(TextSettings& text_settings, Arguments& arguments) {
  text_settings.options.letter_spacing = arguments.number();
  text_settings.options.word_spacing = arguments.empty() ? 0 : arguments.number();
}

void text_language(TextSettings& text_settings, Arguments& arguments) {
  text_settings.options.language = arguments.empty() ? "" : arguments.word();
}

void glyph_transform(TextSettings& text_settings, Arguments& arguments) {
  text_settings.options.glyph_transform = arguments.matrix();
}

constexpr auto kTextCommands = std::to_array<Command>({
    {"text", "X Y STRING...", draw_text},
    {"show", "STRING...", show},
    {"stroke-text", "X Y STRING...", stroke_text},
    {"clip-text", "X Y STRING...", clip_text},
    {"text-metrics", "STRING...", text_metrics},
    {"font-metrics", "", font_metrics},
    {"font", "FAMILY SIZE", change_text_settings<font>},
    {"font-weight", "normal|bold|WEIGHT", change_text_settings<font_weight>},
    {"font-slant", "upright|italic|oblique", change_text_settings<font_slant>},
    {"font-stretch", "PERCENT", change_text_settings<font_stretch>},
    {"font-fit", "on|off [AXIS VALUE]...", change_text_settings<font_fit>},
    {"font-features", "[FEATURE...]", change_text_settings<font_features>},
    {"text-direction", "auto|ltr|rtl", change_text_settings<text_direction>},
    {"text-writing", "horizontal|vertical|vertical-upright", change_text_settings<text_writing>},
    {"text-spacing", "LETTER [WORD]", change_text_settings<text_spacing>},
    {"text-language", "[TAG]", change_text_settings<text_language>},
    {"glyph-transform", "A B C D E F", change_text_settings<glyph_transform>},
});

}  // namespace

Font font_of(const Session& session, const TextSettings& text_settings) {
  const Font font(text_settings.families, text_settings.size, text_settings.style,
                  session.host().fonts);
  return text_settings.fit ? font.fitted(*text_settings.fit) : font;
}

std::string take_string(Arguments& arguments) {
  const std::string written = arguments.empty() ? "" : arguments.text();
  if (!looks_like_utf8(written))
    throw Error("the text is not UTF-8; save the script as UTF-8 or UTF-16");
  std::string string;
  for (std::size_t i = 0; i < written.size(); ++i) {
    const std::string_view pair = std::string_view(written).substr(i, 2);
    string += pair == "\\n" ? '\n' : written[i];
    if (pair == "\\n" || pair == "\\\\") ++i;
  }
  return string;
}

std::span<const Command> text_commands() {
  return kTextCommands;
}

}  // namespace trapeze::script
