// Subsets are made from the outlines that a screen gets. So one small writer serves TrueType, CFF,
// collections and the instances of variable fonts, and paper has the screen's very shapes.

#include "cff.h"

#include "cubics.h"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace trapeze::print {
namespace {

/// Keys of dictionaries. Those of two bytes start with 12.
enum class Key : std::uint16_t {
  font_bbox = 5,
  charset = 15,
  char_strings = 17,
  private_dict = 18,
  nominal_width = 21,
  registry_ordering_supplement = 0x0C1E,
  cid_count = 0x0C22,
  fd_array = 0x0C24,
  fd_select = 0x0C25,
};

std::string big_endian(std::uint64_t value, int bytes) {
  std::string text;
  while (bytes-- > 0) text += static_cast<char>(value >> (8 * bytes));
  return text;
}

/// Every operand takes five bytes, so a dictionary's size is known before its offsets are.
std::string entry(Key key, std::initializer_list<std::int64_t> operands) {
  constexpr char kLongInteger = 29;
  std::string text;
  for (const std::int64_t operand : operands) text += kLongInteger + big_endian(operand, 4);
  const auto code = static_cast<std::uint16_t>(key);
  return text + big_endian(code, code > 0xFF ? 2 : 1);
}

std::string index_of(const std::vector<std::string>& items) {
  std::string head = big_endian(items.size(), 2);
  if (items.empty()) return head;
  head += big_endian(4, 1) + big_endian(1, 4);
  std::string data;
  for (const std::string& item : items) {
    data += item;
    head += big_endian(data.size() + 1, 4);
  }
  return head + data;
}

/// A Type 2 charstring.
class Charstring {
 public:
  explicit Charstring(double advance) { push(steps(advance)); }

  void move(Point to) { add({to}, kRMoveTo); }
  void line(Point to) { add({to}, kRLineTo); }
  void cubic(Point a, Point b, Point to) { add({a, b, to}, kRRCurveTo); }
  std::string text() && { return std::move(text_) + kEndChar; }

 private:
  static constexpr char kRLineTo = 5;
  static constexpr char kRRCurveTo = 8;
  static constexpr char kEndChar = 14;
  static constexpr char kRMoveTo = 21;
  static constexpr char kShortInteger = 28;
  static constexpr char kFixedPoint = '\xFF';
  static constexpr int kSteps = 16;  ///< In a font unit.

  /// Positions are rounded, and not the moves between them, so errors do not add up.
  static int steps(double ems) {
    constexpr double kReach = 16;
    return static_cast<int>(std::lround(std::clamp(ems, -kReach, kReach) * kFontUnits * kSteps));
  }
  void push(int value) {
    text_ += value % kSteps == 0
                 ? kShortInteger + big_endian(value / kSteps, 2)
                 : kFixedPoint + big_endian(std::int64_t{value} * 65536 / kSteps, 4);
  }
  void add(std::initializer_list<Point> points, char verb) {
    for (const Point point : points) {
      const Offset next{steps(point.x), steps(-point.y)};
      push(next.x - at_.x);
      push(next.y - at_.y);
      at_ = next;
    }
    text_ += verb;
  }

  std::string text_;
  Offset at_;
};

}  // namespace

std::string encode_cff(const std::string& name, std::span<const CffGlyph> glyphs,
                       const Rect& bounds) {
  std::vector<std::string> programs;
  for (const CffGlyph& glyph : glyphs) {
    Charstring program(glyph.advance);
    emit_cubics(glyph.outline, program);
    programs.push_back(std::move(program).text());
  }
  const std::int64_t count = std::ssize(glyphs);
  // One range each: the CIDs from 1 on, and all glyphs in the only font dictionary.
  const std::string charset = big_endian(2, 1) + big_endian(1, 2) + big_endian(count - 2, 2);
  const std::string fd_select =
      big_endian(3, 1) + big_endian(1, 2) + big_endian(0, 3) + big_endian(count, 2);
  const std::string char_strings = index_of(programs);
  const std::string private_dict = entry(Key::nominal_width, {0});

  const auto head = [&](std::int64_t at) {
    constexpr int kFirstString = 391;
    std::string top =
        entry(Key::registry_ordering_supplement, {kFirstString, kFirstString + 1, 0}) +
        entry(Key::cid_count, {count}) +
        entry(Key::font_bbox, {std::lround(bounds.x), std::lround(bounds.y),
                               std::lround(bounds.right()), std::lround(bounds.bottom())});
    top += entry(Key::charset, {at});
    top += entry(Key::fd_select, {at += std::ssize(charset)});
    top += entry(Key::char_strings, {at += std::ssize(fd_select)});
    top += entry(Key::fd_array, {at + std::ssize(char_strings) + std::ssize(private_dict)});
    constexpr std::uint32_t kHeader = 0x01000404;  // Version 1.0, its own size, that of offsets.
    return big_endian(kHeader, 4) + index_of({name}) + index_of({top}) +
           index_of({"Adobe", "Identity"}) + index_of({});
  };
  const std::string file = head(std::ssize(head(0))) + charset + fd_select + char_strings;
  return file + private_dict +
         index_of({entry(Key::private_dict, {std::ssize(private_dict), std::ssize(file)})});
}

}  // namespace trapeze::print
