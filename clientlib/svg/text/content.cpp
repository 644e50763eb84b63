#include "content.h"

#include "letter_case.h"
#include "positions.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace trapeze::svg {
namespace {

// Takes the first character of `text`, which Expat has checked to be UTF-8.
Character take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const int ones = std::countl_one(lead);
  Character character{text.substr(0, std::max(ones, 1)),
                      static_cast<char32_t>(lead & (0x7F >> ones))};
  for (const char next : character.utf8.substr(1))
    character.code = character.code << 6 | (next & 0x3F);
  text.remove_prefix(character.utf8.size());
  return character;
}

// Text has one line, so what would break it is a space.
bool is_space(char32_t c) {
  return c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == U'\u2028' || c == U'\u2029';
}

Baseline baseline_of(const Span& span, bool is_vertical) {
  const Style& style = span.style;
  if (style.alignment_baseline != Baseline::automatic) return style.alignment_baseline;
  if (span.parent != nullptr && (style.dominant_baseline == Baseline::automatic ||
                                 style.dominant_baseline == span.parent->style.dominant_baseline)) {
    return span.parent->baseline;
  }
  if (style.dominant_baseline != Baseline::automatic) return style.dominant_baseline;
  return is_vertical ? Baseline::central : Baseline::alphabetic;
}

double own_shift(const Span& span) {
  const auto& [kind, length] = span.style.baseline_shift;
  if (kind == BaselineShift::Kind::subscript) return -span.parent->metrics.subscript_offset;
  if (kind == BaselineShift::Kind::superscript) return span.parent->metrics.superscript_offset;
  const double em = span.style.font_size.value;
  return bounded(span.style.measures({em, em}).y(length));
}

// The direction and the writing are those of the whole text, which has the style `root`.
TextOptions options_of(const Scope& scope, const Style& root) {
  TextOptions options = text_options_of(scope);
  options.direction = root.right_to_left ? Direction::right_to_left : Direction::left_to_right;
  if (root.vertical && root.orientation != Orientation::sideways) {
    options.writing =
        root.orientation == Orientation::upright ? Writing::vertical_upright : Writing::vertical;
  }
  return options;
}

class Reader {
 public:
  Reader(TextContext& text_context, const Scope& scope)
      : text_context_(text_context), document_(text_context.document()), scope_(scope) {}

  Content read(const Element& text) && {
    add_span(text, scope_.style, nullptr, nullptr);
    if (ends_with_loose_space_) content_.characters.pop_back();
    for (Span& span : content_.spans) {
      span.begin = std::min(span.begin, content_.characters.size());
      span.end = std::min(span.end, content_.characters.size());
      apply_position_lists(span, scope_.with(span.style).measures(), document_,
                           content_.characters);
    }
    return std::move(content_);
  }

 private:
  void add_span(const Element& element, const Style& style, Span* parent, const TextPath* path) {
    text_context_.spend(element, limits::kSpanCharacters);
    const std::optional<Font> font = text_context_.font(element, style);
    if (!font) return;
    Span& span = content_.spans.emplace_back(Span{element, parent, style, *font, font->metrics(),
                                                  options_of(scope_.with(style), scope_.style)});
    span.baseline = baseline_of(span, content_.is_vertical());
    span.path = path;
    if (parent != nullptr) {
      parent->children.push_back(&span);
      span.depth = parent->depth + 1;
      span.shift = parent->shift + own_shift(span);
      span.embedding = parent->embedding;
    }
    if (style.bidi != Bidi::normal) span.embedding = &span;

    span.begin = content_.characters.size();
    if (element.name == "tref") {
      const Element* target = document_.follow(element, element.attribute("href").value_or("#"));
      if (target != nullptr) add_all_characters(*target, span);
    } else {
      add_characters(element.text, span);
      for (const Element* child : element.children) {
        add_child(*child, span);
        add_characters(child->tail, span);
      }
    }
    span.end = content_.characters.size();
  }

  void add_child(const Element& element, Span& parent) {
    const std::string& name = element.name;
    if (name == "title" || name == "desc" || name == "metadata") return;
    const bool starts_path =
        name == "textPath" && parent.path == nullptr && parent.element.name != "tspan";
    if (!starts_path && name != "tspan" && name != "tref" && name != "a" && name != "altGlyph") {
      return document_.warn_unsupported(element,
                                        fmt::format("<{}> inside <{}>", name, parent.element.name));
    }
    const Document::Visit visit(document_, element);
    const Style style = compute_style(element, parent.style, document_);
    if (!style.displayed || !meets_conditions(element, document_)) return;
    if (!starts_path) return add_span(element, style, &parent, parent.path);
    if (auto path = TextPath::read(text_context_, element, scope_.with(style))) {
      add_span(element, style, &parent, &content_.paths.emplace_back(std::move(*path)));
    }
  }

  void add_all_characters(const Element& element, const Span& span) {
    document_.charge(element);
    add_characters(element.text, span);
    for (const Element* child : element.children) {
      add_all_characters(*child, span);
      add_characters(child->tail, span);
    }
  }

  void add_characters(std::string_view text, const Span& span) {
    if (text.empty()) return;
    document_.charge(span.element, text.size());
    if (span.style.letter_case != LetterCase::as_written) {
      const char32_t previous = content_.characters.empty() ? ' ' : content_.characters.back().code;
      text = document_.keep(in_case(text, span.style, previous));
    }
    while (!text.empty()) {
      Character character = take_character(text);
      if (is_space(character.code)) character = {" ", ' '};
      const bool is_loose = character.code == ' ' && !span.style.keeps_spaces;
      if (is_loose && (content_.characters.empty() || content_.characters.back().code == ' '))
        continue;
      ends_with_loose_space_ = is_loose;
      character.span = &span;
      text_context_.spend(span.element, 1);
      content_.characters.push_back(character);
    }
  }

  TextContext& text_context_;
  Document& document_;
  const Scope& scope_;
  Content content_;
  bool ends_with_loose_space_ = false;  // One that may collapse.
};

}  // namespace

// The shares of the ascent are those that browsers use.
double height_of(Baseline baseline, const FontMetrics& metrics) {
  switch (baseline) {
    case Baseline::top:
      return metrics.ascent;
    case Baseline::hanging:
      return metrics.ascent * 0.8;
    case Baseline::mathematical:
      return metrics.ascent / 2;
    case Baseline::central:
      return (metrics.ascent - metrics.descent) / 2;
    case Baseline::middle:
      return metrics.x_height / 2;
    case Baseline::bottom:
      return -metrics.descent;
    default:
      return 0;
  }
}

double Span::drop() const {
  return height_of(baseline, metrics) - shift;
}

Content read_content(TextContext& text_context, const Element& text, const Scope& scope) {
  return Reader(text_context, scope).read(text);
}

}  // namespace trapeze::svg
