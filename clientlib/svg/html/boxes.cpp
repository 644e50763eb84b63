#include "boxes.h"

#include "svg/text/letter_case.h"

#include <algorithm>
#include <cmath>

namespace trapeze::svg::html {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::string_view kZeroWidthSpace = "\xE2\x80\x8B";

bool is_in_table(const Part& part) {
  const Inside inside = part.box.display.inside;
  return inside == Inside::row || inside == Inside::cell;
}

/// Drops the spaces that CSS collapses, and the phrases that this leaves empty.
void collapse_spaces(std::vector<Phrase>& phrases) {
  bool after_space = true;
  std::string* loose = nullptr;  // It ends in a space that must not end a line.
  const auto end_line = [&] {
    if (loose != nullptr) std::exchange(loose, nullptr)->pop_back();
    after_space = true;
  };
  for (Phrase& phrase : phrases) {
    if (phrase.kind == Phrase::Kind::atom) {
      after_space = false;
      loose = nullptr;
    }
    const WhiteSpace rule = phrase.part->style.white_space;
    const bool keeps_breaks = rule.keeps_breaks || phrase.part->element.name == "br";
    for (const char c : std::exchange(phrase.text, {})) {
      const bool is_loose = !rule.keeps_spaces && kSpaces.find(c) != kSpaces.npos;
      if (c == '\n' && keeps_breaks) {
        end_line();
        phrase.text += c;
      } else if (!is_loose || !after_space) {
        phrase.text += is_loose ? ' ' : c;
        after_space = is_loose;
        loose = is_loose ? &phrase.text : nullptr;
      }
    }
  }
  end_line();
  std::erase_if(phrases,
                [](const Phrase& it) { return it.kind == Phrase::Kind::text && it.text.empty(); });
}

/// Keeps the words of a span together, in lines that may wrap elsewhere.
void glue_words(std::string& text) {
  std::string glued;
  for (const char c : text) glued += c == ' ' ? kNoBreakSpace : std::string_view(&c, 1);
  text = std::move(glued);
}

int ordinal_in(const Element& element, std::string_view attribute, int otherwise) {
  const auto number = Scanner(element.attribute(attribute).value_or("")).number();
  return number ? static_cast<int>(std::clamp(*number, -1e6, 1e6)) : otherwise;
}

class BoxReader {
 public:
  BoxReader(TextContext& text_context, const Scope& scope)
      : text_context_(text_context), document_(text_context.document()), scope_(scope) {}

  BoxTree read(const Element& foreign_object) && {
    const Style style{static_cast<const InheritedStyle&>(scope_.style)};
    if (Part* root = add_part(foreign_object, nullptr, style, {.display = {Inside::flow, false}}))
      fill(*root);
    return std::move(tree_);
  }

 private:
  /// What a box has been given so far.
  struct Flow {
    Part& box;
    std::vector<Phrase> phrases;  ///< Since its last child.
    int ordinal = 0;              ///< Of its next item.
  };

  Part* add_part(const Element& element, const Part* parent, const Style& style, BoxStyle box) {
    text_context_.spend(element, limits::kBoxCharacters);
    const std::optional<Font> font = text_context_.font(element, style);
    if (!font) return nullptr;
    return &tree_.parts.emplace_back(
        Part{element, parent, style, std::move(box), *font, text_options_of(scope_.with(style))});
  }

  Part& add_anonymous(const Part& parent, Inside inside) {
    text_context_.spend(parent.element, limits::kBoxCharacters);
    const Style style{static_cast<const InheritedStyle&>(parent.style)};
    const BoxStyle box{.display = {inside, false}};
    return tree_.parts.emplace_back(
        Part{parent.element, &parent, style, box, parent.font, parent.options});
  }

  void fill(Part& box) {
    const Element& list = box.element;
    const auto first = list.attribute("reversed") ? std::ssize(list.children) : 1;
    Flow flow{box, {}, ordinal_in(list, "start", static_cast<int>(first))};
    add_content(box, flow);
    const Inside inside = box.box.display.inside;
    const bool holds_lines = inside == Inside::flow || inside == Inside::cell;
    end_lines(flow, holds_lines && box.children.empty());
    if (inside == Inside::table) {
      std::ranges::stable_sort(box.children, {}, [](const Part* row) {
        const std::string& group = row->parent->element.name;
        return group == "thead" ? 0 : group == "tfoot" ? 2 : 1;
      });
    }
    complete_tables(box);
  }

  void add_content(const Part& part, Flow& flow) {
    add_text(part.element.text, part, flow);
    for (const Element* child : part.element.children) {
      add_child(*child, part, flow);
      add_text(child->tail, part, flow);
    }
  }

  void add_text(std::string_view text, const Part& part, Flow& flow) {
    if (text.empty()) return;
    document_.charge(part.element, Cost{static_cast<double>(text.size())});
    text_context_.spend(part.element, text.size());
    const bool in_word = !flow.phrases.empty() && !flow.phrases.back().text.empty() &&
                         kSpaces.find(flow.phrases.back().text.back()) == kSpaces.npos;
    const bool is_changed = part.style.letter_case != LetterCase::as_written;
    flow.phrases.push_back(
        {Phrase::Kind::text, &part,
         is_changed ? in_case(text, part.style, in_word ? 'a' : ' ') : std::string(text)});
  }

  void add_child(const Element& element, const Part& parent, Flow& flow) {
    const Document::Visit visit(document_, element);
    Style style = compute_style(element, parent.style, document_);
    if (!style.displayed) return;
    BoxStyle box = box_style_of(element, style, document_);
    if (!box.unsupported.empty() && tree_.culprit == nullptr) {
      tree_.unsupported = box.unsupported;
      tree_.culprit = &element;
    }
    style.clips_overflow = box.clips;
    Display& display = box.display;
    if (flow.box.box.display.inside == Inside::flex && element.name != "br") {
      display.is_in_line = false;
      if (display.inside == Inside::span) display.inside = Inside::flow;
    }
    Part* part = add_part(element, &parent, style, std::move(box));
    if (part == nullptr) return;
    if (part->box.display.inside == Inside::group) return add_content(*part, flow);
    if (part->box.display.inside == Inside::column) {
      flow.box.columns.insert(flow.box.columns.end(), part->box.column_span, part);
      return;
    }
    if (part->is_span()) return add_span(*part, flow);

    if (part->box.display.has_marker) {
      part->ordinal = ordinal_in(element, "value", flow.ordinal);
      flow.ordinal = part->ordinal + (flow.box.element.attribute("reversed") ? -1 : 1);
    }
    fill(*part);
    if (part->box.display.is_in_line) return flow.phrases.push_back({Phrase::Kind::atom, part});
    end_lines(flow, false);
    flow.box.children.push_back(part);
  }

  void add_span(const Part& span, Flow& flow) {
    if (span.element.name == "br") return add_text("\n", span, flow);
    if (span.element.name == "wbr") return add_text(kZeroWidthSpace, span, flow);
    const auto add_edge = [&](Phrase::Kind kind, Side side) {
      if (span.inset(side) != 0 || span.margin(side) != 0) flow.phrases.push_back({kind, &span});
    };
    add_edge(Phrase::Kind::opening, left);
    add_content(span, flow);
    add_edge(Phrase::Kind::closing, right);
  }

  /// Gives the waiting phrases to the box itself, or else to a new child.
  void end_lines(Flow& flow, bool are_own) {
    collapse_spaces(flow.phrases);
    if (flow.phrases.empty()) return;
    Part& holder = are_own ? flow.box : add_anonymous(flow.box, Inside::flow);
    if (!are_own) flow.box.children.push_back(&holder);
    holder.phrases = std::exchange(flow.phrases, {});
    if (!holder.style.white_space.wraps) return;
    for (Phrase& phrase : holder.phrases) {
      if (!phrase.part->style.white_space.wraps) glue_words(phrase.text);
    }
  }

  /// Supplies the tables, rows and cells that are missing around the children of a box.
  void complete_tables(Part& box) {
    const Inside outer = box.box.display.inside;
    const Inside wanted = outer == Inside::table ? Inside::row
                          : outer == Inside::row ? Inside::cell
                                                 : Inside::table;
    Part* wrapper = nullptr;
    std::vector<Part*> wrappers;
    for (const Part* child : std::exchange(box.children, {})) {
      if (wanted == Inside::table ? !is_in_table(*child) : child->box.display.inside == wanted) {
        box.children.push_back(child);
        wrapper = nullptr;
        continue;
      }
      if (wrapper == nullptr) {
        wrapper = wrappers.emplace_back(&add_anonymous(box, wanted));
        box.children.push_back(wrapper);
      }
      wrapper->children.push_back(child);
    }
    for (Part* added : wrappers) complete_tables(*added);
  }

  TextContext& text_context_;
  Document& document_;
  const Scope& scope_;
  BoxTree tree_;
};

}  // namespace

// Browsers draw a border in whole pixels.
double Part::border(Side side) const {
  const double width =
      box.border[side].line == Border::Line::none ? 0 : measure(box.border[side].width);
  return width > 0 ? std::max(1.0, std::floor(width)) : 0;
}

BoxTree read_boxes(TextContext& text_context, const Element& foreign_object, const Scope& scope) {
  return BoxReader(text_context, scope).read(foreign_object);
}

}  // namespace trapeze::svg::html
