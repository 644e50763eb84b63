#include "syntax.h"

#include "cubics.h"

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::print {
namespace {

/// A hundredth of a unit is 1/9600 inch, and five decimals tell all 16.16 numbers apart.
constexpr int kPathDecimals = 2;
constexpr int kExactDecimals = 5;
/// An error in a line's place shows against its width, which may be slight.
constexpr int kStrokeDecimals = 3;

class PathWriter {
 public:
  PathWriter(Offset shift, int decimals)
      : shift_{1.0 * shift.x, 1.0 * shift.y}, decimals_(decimals) {}

  void move(Point to) { text_ += spell(to) + "m\n"; }
  void line(Point to) { text_ += spell(to) + "l\n"; }
  void cubic(Point a, Point b, Point to) { text_ += spell(a) + spell(b) + spell(to) + "c\n"; }
  void close() { text_ += "h\n"; }
  /// An operator that paints or clips needs a path, even for nothing.
  std::string text() && { return text_.empty() ? rectangle({}) : std::move(text_); }

 private:
  std::string spell(Point p) const {
    return numbers({p.x + shift_.x, p.y + shift_.y}, decimals_) + ' ';
  }

  Point shift_;
  int decimals_;
  std::string text_;
};

/// The path of a command's figure, and then `verb`, with a star for the even-odd rule.
std::string apply(const Command& command, Offset shift, char verb) {
  if (std::holds_alternative<Everywhere>(command.figure)) {
    return rectangle(command.affected.moved(shift)) + verb;
  }
  const Outline outline = outline_of(command.figure);
  PathWriter writer(shift, outline.is_exact ? kExactDecimals : kPathDecimals);
  emit_cubics(outline.path, writer);
  return std::move(writer).text() + verb + (outline.rule == FillRule::evenodd ? "*" : "");
}

/// The command of a mask that is one opaque shape, as a canvas makes for a clip.
const Command* only_shape(const Recording& mask) {
  const Command* command = mask.last.get();
  if (command == nullptr || command->previous || command->mask) return nullptr;
  const Premultiplied* color = command->source.color();
  return color != nullptr && color->alpha() == 255 ? command : nullptr;
}

}  // namespace

std::string number(double value, int decimals) {
  // The limit is that of PDF's integers, which is how a whole number is read.
  constexpr double kLargest = 2e9;
  std::string text = fmt::format(
      "{:.{}f}", std::isnan(value) ? 0 : std::clamp(value, -kLargest, kLargest), decimals);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  if (text.starts_with("0.")) text.erase(0, 1);
  return text == "-0" ? "0" : text;
}

std::string numbers(std::initializer_list<double> values, int decimals) {
  std::string text;
  for (const double value : values) {
    if (!text.empty()) text += ' ';
    text += number(value, decimals);
  }
  return text;
}

std::string fraction(std::uint8_t channel) {
  // Rounding up gives the same level back to viewers that truncate and to those that round.
  return number(std::ceil(channel * 1000 / 255.0) / 1000, 3);
}

std::string components(Color color) {
  return fraction(color.red) + ' ' + fraction(color.green) + ' ' + fraction(color.blue);
}

std::string matrix(const Transform& t) {
  return numbers({t.xx, t.yx, t.xy, t.yy}, 6) + ' ' + numbers({t.x0, t.y0}, 4);
}

std::string concat(const Transform& transform) {
  return transform == Transform{} ? "" : matrix(transform) + " cm\n";
}

std::string rectangle(const Box& box) {
  return fmt::format("{} {} {} {} re\n", box.left, box.top, box.width(), box.height());
}

std::string paint_figure(const Command& command) {
  const auto* stroke = std::get_if<Stroke>(&command.figure);
  if (stroke == nullptr) return apply(command, {}, 'f') + '\n';
  const Pen& pen = stroke->pen;
  std::string dashes;
  for (const double dash : pen.dashes) dashes += number(dash, kExactDecimals) + ' ';
  PathWriter writer({}, kStrokeDecimals);
  emit_cubics(stroke->path, writer);
  // Our caps and joins have the numbers that these formats give them.
  std::string operators = fmt::format(
      "{} w {} J {} j {} M[{}]{} d\n{}S\n", number(pen.width, kExactDecimals),
      static_cast<int>(pen.cap), static_cast<int>(pen.join), number(pen.miter_limit, 3), dashes,
      number(dashes.empty() ? 0 : pen.dash_offset, kExactDecimals), std::move(writer).text());
  if (stroke->to_pixels == Transform{}) return operators;
  return "q\n" + concat(stroke->to_pixels) + operators + "Q\n";
}

std::string paint_figure(const Command& command, Color color) {
  const bool is_stroke = std::holds_alternative<Stroke>(command.figure);
  return components(color) + (is_stroke ? " RG\n" : " rg\n") + paint_figure(command);
}

std::string clip_to_figure(const Command& command) {
  return apply(command, {}, 'W') + " n\n";
}

Clipping::Clipping(const Command& command, const Box& bounds) : rest(command.clip) {
  Box box = command.area;
  while (rest) {
    const Command* shape = only_shape(rest->surface);
    if (shape == nullptr) break;
    const Offset origin = rest->origin;
    box = intersection(box, shape->area.moved(origin));
    operators += apply(*shape, origin, 'W') + " n\n";
    rest = shape->clip;
    if (rest) rest->origin = rest->origin + origin;
  }
  if (!box.contains(bounds)) operators += rectangle(box) + "W n\n";
}

void ClippedSequence::add(const std::string& clip, std::string_view operators) {
  if (clip != clip_) {
    if (!clip_.empty()) text_ += "Q\n";
    if (!clip.empty()) text_ += "q\n" + clip;
    clip_ = clip;
  }
  text_ += operators;
}

std::string ClippedSequence::finish() && {
  add({}, {});
  return std::move(text_);
}

}  // namespace trapeze::print
