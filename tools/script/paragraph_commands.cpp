#include "command.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <array>
#include <utility>

namespace trapeze::script {
namespace {

ParagraphSpan take_span(const Session& session, Arguments& arguments) {
  const TextSettings& settings = session.target().text_settings();
  return {take_string(arguments), font_of(session, settings), {}, settings.options};
}

void add_span(Session& session, Arguments& arguments) {
  ParagraphSpan span = take_span(session, arguments);
  if (const auto* color = std::get_if<Premultiplied>(&session.target().source().operand().content))
    span.color = unpremultiply(*color);
  session.target().typesetting().spans.push_back(std::move(span));
}

void lay_out_paragraph(Session& session, Arguments& arguments) {
  Typesetting& typesetting = session.target().typesetting();
  typesetting.corner = arguments.point();
  std::vector<ParagraphSpan> spans = std::exchange(typesetting.spans, {});
  if (spans.empty() || !arguments.empty()) spans.push_back(take_span(session, arguments));
  typesetting.paragraph.emplace(spans, session.target().text_settings().paragraph);
}

const Paragraph& last_paragraph(const Session& session) {
  const std::optional<Paragraph>& paragraph = session.target().typesetting().paragraph;
  if (!paragraph) throw Error("the target has no paragraph yet");
  return *paragraph;
}

Point last_corner(const Session& session) {
  return session.target().typesetting().corner;
}

void fill_paragraph(Session& session, Arguments& /*arguments*/) {
  session.canvas().fill_paragraph(last_paragraph(session), last_corner(session));
}

void draw_paragraph(Session& session, Arguments& arguments) {
  lay_out_paragraph(session, arguments);
  fill_paragraph(session, arguments);
}

std::size_t take_count(Arguments& arguments) {
  const int count = arguments.integer();
  if (count < 0) throw Error(fmt::format("{} must not be negative", count));
  return count;
}

TextPosition take_position(Arguments& arguments) {
  const std::size_t offset = take_count(arguments);
  if (arguments.empty()) return {offset};
  using enum Affinity;
  return {offset, arguments.choice<Affinity>({{"upstream", upstream}, {"downstream", downstream}})};
}

void print_position(const Session& session, TextPosition position) {
  session.host().print(fmt::format("{}{}", position.offset,
                                   position.affinity == Affinity::upstream ? " upstream" : ""));
}

std::string placed_rect(const Session& session, const Rect& rect) {
  const Point corner = last_corner(session) + Point{rect.x, rect.y};
  return fmt::format("{:g} {:g} {:g} {:g}", corner.x, corner.y, rect.width, rect.height);
}

void paragraph_metrics(Session& session, Arguments& /*arguments*/) {
  const Paragraph& paragraph = last_paragraph(session);
  session.host().print(fmt::format("width {:g} height {:g} lines {} truncated {}",
                                   paragraph.width(), paragraph.height(), paragraph.lines().size(),
                                   paragraph.is_truncated() ? "yes" : "no"));
}

void paragraph_line(Session& session, Arguments& arguments) {
  const std::span lines = last_paragraph(session).lines();
  const std::size_t index = take_count(arguments);
  if (index >= lines.size()) throw Error(fmt::format("the last line is {}", lines.size() - 1));
  const Paragraph::Line& line = lines[index];
  session.host().print(fmt::format("range {} {} box {} baseline {:g}", line.range.begin,
                                   line.range.end, placed_rect(session, line.box),
                                   last_corner(session).y + line.baseline));
}

void paragraph_caret(Session& session, Arguments& arguments) {
  session.host().print(
      placed_rect(session, last_paragraph(session).caret(take_position(arguments))));
}

void paragraph_hit(Session& session, Arguments& arguments) {
  print_position(session,
                 last_paragraph(session).position_at(arguments.point() - last_corner(session)));
}

void paragraph_selection(Session& session, Arguments& arguments) {
  const TextRange range{take_count(arguments), take_count(arguments)};
  std::string rects;
  for (const Rect& rect : last_paragraph(session).selection(range))
    rects.append(rects.empty() ? "" : " ").append(placed_rect(session, rect));
  session.host().print(rects);
}

template <auto kStep>
TextPosition by_offset(const Paragraph& paragraph, TextPosition from) {
  return {(paragraph.*kStep)(from.offset)};
}

template <auto kStep>
TextPosition by_position(const Paragraph& paragraph, TextPosition from) {
  return (paragraph.*kStep)(from);
}

void paragraph_step(Session& session, Arguments& arguments) {
  const auto step = arguments.choice<TextPosition (*)(const Paragraph&, TextPosition)>(
      {{"left", by_position<&Paragraph::left_of>},
       {"right", by_position<&Paragraph::right_of>},
       {"next", by_offset<&Paragraph::next_grapheme>},
       {"previous", by_offset<&Paragraph::previous_grapheme>},
       {"next-word", by_offset<&Paragraph::next_word>},
       {"previous-word", by_offset<&Paragraph::previous_word>}});
  print_position(session, step(last_paragraph(session), take_position(arguments)));
}

template <void (*kChange)(ParagraphOptions&, Arguments&)>
void change_paragraph_options(Session& session, Arguments& arguments) {
  TextSettings& settings = session.target().text_settings();
  ParagraphOptions options = settings.paragraph;
  kChange(options, arguments);
  // Laying out nothing reports a bad value on the line that has it.
  const Paragraph trial("", font_of(session, settings), options);
  settings.paragraph = std::move(options);
}

void paragraph_width(ParagraphOptions& options, Arguments& arguments) {
  options.width = arguments.trailing("none") ? ParagraphOptions{}.width : arguments.number();
}

void paragraph_align(ParagraphOptions& options, Arguments& arguments) {
  using enum TextAlign;
  options.align = arguments.choice<TextAlign>({{"start", start},
                                               {"end", end},
                                               {"left", left},
                                               {"center", center},
                                               {"right", right},
                                               {"justify", justify}});
}

void line_spacing(ParagraphOptions& options, Arguments& arguments) {
  options.line_spacing = arguments.number();
}

void tab_width(ParagraphOptions& options, Arguments& arguments) {
  options.tab_width = arguments.number();
}

void cut_words(ParagraphOptions& options, Arguments& arguments) {
  options.cuts_words = arguments.choice<bool>({{"on", true}, {"off", false}});
}

void max_lines(ParagraphOptions& options, Arguments& arguments) {
  options.max_lines = take_count(arguments);
  options.ellipsis = arguments.empty() ? ParagraphOptions{}.ellipsis : arguments.word();
}

constexpr auto kParagraphCommands = std::to_array<Command>({
    {"span", "STRING...", add_span},
    {"paragraph", "X Y [STRING...]", draw_paragraph},
    {"layout-paragraph", "X Y [STRING...]", lay_out_paragraph},
    {"fill-paragraph", "", fill_paragraph},
    {"paragraph-width", "WIDTH|none", change_paragraph_options<paragraph_width>},
    {"paragraph-align", "start|end|left|center|right|justify",
     change_paragraph_options<paragraph_align>},
    {"line-spacing", "FACTOR", change_paragraph_options<line_spacing>},
    {"tab-width", "WIDTH", change_paragraph_options<tab_width>},
    {"cut-words", "on|off", change_paragraph_options<cut_words>},
    {"max-lines", "COUNT [ELLIPSIS]", change_paragraph_options<max_lines>},
    {"paragraph-metrics", "", paragraph_metrics},
    {"paragraph-line", "INDEX", paragraph_line},
    {"paragraph-caret", "OFFSET [upstream]", paragraph_caret},
    {"paragraph-hit", "X Y", paragraph_hit},
    {"paragraph-selection", "BEGIN END", paragraph_selection},
    {"paragraph-step", "STEP OFFSET [upstream]", paragraph_step},
});

}  // namespace

std::span<const Command> paragraph_commands() {
  return kParagraphCommands;
}

}  // namespace trapeze::script
