#include "path_data.h"

#include "scanner.h"

#include <trapeze/error.h>
#include <trapeze/svg.h>

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace trapeze {
namespace svg {
namespace {

class PathReader {
 public:
  explicit PathReader(std::string_view data) : data_(data), scanner_(data) {}

  PathData read() {
    while (!scanner_.at_end() && read_command() && read_segment()) {
    }
    if (expected_ == nullptr) return {std::move(path_), std::move(joints_)};
    return {std::move(path_), std::move(joints_),
            fmt::format("path data: expected {} at offset {}{}", expected_, mistake_offset_,
                        may_have_decimal_comma(data_) ? kDecimalCommaHint : "")};
  }

 private:
  static constexpr std::string_view kCommands = "MLHVCSQTAZmlhvcsqtaz";

  // Remembers the first mistake. Reading goes on to the segment's end, and that is then dropped.
  bool expect(const char* what) {
    if (expected_ == nullptr) {
      expected_ = what;
      mistake_offset_ = scanner_.offset();
    }
    return false;
  }

  // Without a letter the command repeats, and a move repeats as lines.
  bool read_command() {
    const char letter = scanner_.peek();
    if (path_.empty() && letter != 'M' && letter != 'm') return expect("M or m");
    const std::size_t index = kCommands.find(letter);
    after_letter_ = index != std::string_view::npos;
    if (after_letter_) {
      scanner_.take(letter);
      command_ = kCommands[index % (kCommands.size() / 2)];
      relative_ = letter != command_;
    } else if (command_ == 'Z' || !Scanner(scanner_).unit().empty()) {
      return expect("a command");
    } else if (command_ == 'M') {
      command_ = 'L';
    }
    return true;
  }

  void skip_comma() {
    if (!std::exchange(after_letter_, false)) scanner_.take(',');
  }

  double number(double origin = 0) {
    skip_comma();
    const auto value = scanner_.number();
    if (value && std::isfinite(origin + *value)) return origin + *value;
    expect("a finite number");
    return 0;
  }

  bool flag() {
    skip_comma();
    if (scanner_.take('1')) return true;
    return !scanner_.take('0') && expect("a flag, 0 or 1,");
  }

  double x() { return number(relative_ ? current_.x : 0); }
  double y() { return number(relative_ ? current_.y : 0); }
  Point point() { return {x(), y()}; }

  // The control point that continues the last curve smoothly, if that was of the same degree.
  Point mirrored(const std::optional<Point>& control) const {
    return control ? current_ + (current_ - *control) : current_;
  }

  bool read_segment() {
    const auto last_cubic = std::exchange(cubic_control_, std::nullopt);
    const auto last_quadratic = std::exchange(quadratic_control_, std::nullopt);
    switch (command_) {
      case 'M':
        return add(&Path::move_to, point());
      case 'L':
        return add(&Path::line_to, point());
      case 'H':
        return add(&Path::line_to, Point{x(), current_.y});
      case 'V':
        return add(&Path::line_to, Point{current_.x, y()});
      case 'C':
      case 'S': {
        const Point first = command_ == 'C' ? point() : mirrored(last_cubic);
        const Point second = cubic_control_.emplace(point());
        return add(&Path::cubic_to, first, second, point());
      }
      case 'Q':
      case 'T': {
        const Point control = command_ == 'Q' ? point() : mirrored(last_quadratic);
        quadratic_control_ = control;
        return add(&Path::quadratic_to, control, point());
      }
      case 'A':
        return add(&Path::arc_to,
                   EndpointArc{{number(), number()}, number(), flag(), flag(), point()});
      default:
        return add(&Path::close);
    }
  }

  template <typename Segment, typename... Arguments>
  bool add(Segment segment, const Arguments&... arguments) {
    if (expected_ != nullptr) return false;
    std::size_t verb = path_.verbs().size();
    current_ = (path_.*segment)(arguments...).current_point().value_or(current_);
    for (; verb + 1 < path_.verbs().size(); ++verb) joints_.push_back(verb);
    return true;
  }

  std::string_view data_;
  Scanner scanner_;
  Path path_;
  std::vector<std::size_t> joints_;
  char command_ = 0;  // In upper case.
  bool relative_ = false;
  bool after_letter_ = false;
  Point current_;
  std::optional<Point> cubic_control_;
  std::optional<Point> quadratic_control_;
  const char* expected_ = nullptr;
  std::size_t mistake_offset_ = 0;
};

}  // namespace

PathData read_path_data(std::string_view data) {
  return PathReader(data).read();
}

}  // namespace svg

Path parse_path(std::string_view data) {
  svg::PathData read = svg::read_path_data(data);
  if (!read.mistake.empty()) throw Error(read.mistake);
  return std::move(read.path);
}

}  // namespace trapeze
