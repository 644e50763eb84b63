// The inherited properties that break text into lines, which only HTML does.

#include "font_values.h"
#include "property.h"

#include <array>

namespace trapeze::svg {
namespace {

std::optional<TextAlign> read_text_align(Scanner& scanner) {
  using enum TextAlign;
  return read_keyword<TextAlign>(scanner, {{"start", start},
                                           {"end", end},
                                           {"left", left},
                                           {"right", right},
                                           {"center", center},
                                           {"-webkit-center", center},
                                           {"justify", justify}});
}

// Whether a word that is too long is cut.
std::optional<bool> read_overflow_wrap(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"normal", false}, {"break-word", true}, {"anywhere", true}});
}

// Its usual value must not undo `overflow-wrap`.
bool set_word_break(Style& style, const Style& /*parent*/, std::string_view text) {
  const bool cuts = is_keyword(text, "break-all") || is_keyword(text, "break-word");
  style.cuts_words = style.cuts_words || cuts;
  return cuts || is_keyword(text, "normal") || is_keyword(text, "inherit");
}

bool set_text_wrap(Style& style, const Style& parent, std::string_view text) {
  style.white_space.wraps =
      is_keyword(text, "inherit") ? parent.white_space.wraps : !is_keyword(text, "nowrap");
  return true;
}

bool set_space_collapse(Style& style, const Style& parent, std::string_view text) {
  const auto read = [&](Scanner& scanner) {
    return read_keyword<WhiteSpace>(scanner, {{"inherit", parent.white_space},
                                              {"collapse", {false, false}},
                                              {"preserve-breaks", {false, true}},
                                              {"preserve", {true, true}},
                                              {"break-spaces", {true, true}}});
  };
  const std::optional<WhiteSpace> rule = read_all(text, read);
  if (rule) style.white_space = {rule->keeps_spaces, rule->keeps_breaks, style.white_space.wraps};
  return rule.has_value();
}

std::optional<ListMarker> read_list_style(Scanner& scanner) {
  using enum ListMarker;
  take_keyword(scanner, "outside");
  const auto marker = read_keyword<ListMarker>(scanner, {{"none", none},
                                                         {"disc", disc},
                                                         {"circle", circle},
                                                         {"square", square},
                                                         {"decimal", decimal},
                                                         {"lower-alpha", lower_alpha},
                                                         {"lower-latin", lower_alpha},
                                                         {"upper-alpha", upper_alpha},
                                                         {"upper-latin", upper_alpha},
                                                         {"lower-roman", lower_roman},
                                                         {"upper-roman", upper_roman}});
  take_keyword(scanner, "outside");
  return marker;
}

constexpr Property for_html(std::string_view name, decltype(Property::set) set) {
  return {name, set, false, true};
}

constexpr std::array kFlowProperties{
    for_html("line-height", set<&Style::line_height, read_line_height>),
    for_html("list-style", set<&Style::list_marker, read_list_style>),
    for_html("list-style-type", set<&Style::list_marker, read_list_style>),
    for_html("overflow-wrap", set<&Style::cuts_words, read_overflow_wrap>),
    for_html("text-align", set<&Style::text_align, read_text_align>),
    for_html("text-wrap", set_text_wrap),
    for_html("text-wrap-mode", set_text_wrap),
    for_html("white-space-collapse", set_space_collapse),
    for_html("word-break", set_word_break),
    for_html("word-wrap", set<&Style::cuts_words, read_overflow_wrap>),
};

}  // namespace

std::span<const Property> flow_properties() {
  return kFlowProperties;
}

}  // namespace trapeze::svg
