#include "smil.h"

#include "css.h"
#include "svg/limits/document.h"
#include "values.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze::svg {
namespace {

constexpr double kNever = INFINITY;

bool is_animation(const Element& element) {
  return element.name == "set" || element.name.starts_with("animate");
}

// A clock value, such as `1.5s`, `200ms` or `01:30`, in seconds.
std::optional<double> read_clock(Scanner& scanner) {
  double seconds = 0;
  do {
    const auto part = scanner.number();
    if (!part) return {};
    seconds = seconds * 60 + *part;
  } while (scanner.take(':'));
  if (scanner.at_end()) return seconds;
  const auto unit =
      read_keyword<double>(scanner, {{"s", 1}, {"ms", 0.001}, {"min", 60}, {"h", 3600}});
  return unit ? std::optional(seconds * *unit) : std::nullopt;
}

// Infinite if the attribute is `indefinite` or invalid, and nothing if it is absent.
template <typename Read>
std::optional<double> limit_of(const Element& animation, std::string_view name, const Read& read) {
  const auto text = animation.attribute(name);
  return text ? std::optional(read_all(*text, read).value_or(kNever)) : std::nullopt;
}

// How many times it runs.
double repeats_of(const Element& animation, double duration) {
  const auto count = limit_of(animation, "repeatCount", read_number);
  const auto total = limit_of(animation, "repeatDur", read_clock);
  return total ? std::min(count.value_or(kNever), *total / duration) : count.value_or(1);
}

/// An animation's last run, in seconds.
struct Interval {
  double begin = kNever;
  double end = kNever;
};

/// When animations run, if no user touches the drawing.
class Timeline {
 public:
  explicit Timeline(const File& file) : file_(file) {}

  /// Nothing if it keeps restarting.
  std::optional<Interval> interval_of(const Element& animation, std::size_t depth = 0) {
    // While it is worked out it has no interval, which is what a cycle then gets.
    const auto [known, is_new] = intervals_.try_emplace(&animation);
    if (!is_new || depth > limits::kDepth) return known->second;

    double begin = kNever;
    std::string_view list = animation.attribute("begin").value_or("0");
    do {
      const auto time = time_of(take_until(list, ";"), depth);
      if (!time) return {};
      if (std::isfinite(*time)) begin = begin == kNever ? *time : std::max(begin, *time);
    } while (take(list, ";"));
    const double duration = limit_of(animation, "dur", read_clock).value_or(kNever);
    return intervals_[&animation] =
               Interval{begin, begin + duration * repeats_of(animation, duration)};
  }

 private:
  // An offset, from the start or from `id.begin` or `id.end`. Any other event never comes.
  std::optional<double> time_of(std::string_view text, std::size_t depth) {
    if (const auto offset = read_all(text, read_clock)) return offset;
    const auto other = file_.by_id.find(take_until(text, "."));
    const bool is_end = take(text, ".end");
    if (other == file_.by_id.end() || !(is_end || take(text, ".begin"))) return kNever;

    const auto base = interval_of(*other->second, depth + 1);
    if (!base) return {};
    Scanner rest(text);
    const double sign = rest.take('-') ? -1 : 1;
    rest.take('+');
    return (is_end ? base->end : base->begin) + sign * read_clock(rest).value_or(0);
  }

  const File& file_;
  std::unordered_map<const Element*, std::optional<Interval>> intervals_;
};

// The value that it runs to, unless that takes arithmetic on the values.
std::optional<std::string_view> last_value(const Element& animation, double repeats) {
  const bool accumulates = animation.attribute("accumulate") == "sum" && repeats > 1;
  const bool adds = animation.attribute("additive") == "sum";
  if (animation.name == "animateMotion" || animation.attribute("end") || accumulates ||
      (adds && animation.name != "animateTransform") || repeats != std::floor(repeats)) {
    return {};
  }
  auto list = animation.attribute("values");
  if (!list) return animation.attribute("to");
  std::string_view last;
  do {
    if (const std::string_view value = take_until(*list, ";"); !value.empty()) last = value;
  } while (take(*list, ";"));
  return last;
}

void freeze(const Element& animation, Element& target, Document& document) {
  const double duration = limit_of(animation, "dur", read_clock).value_or(kNever);
  const double repeats = repeats_of(animation, duration);
  const bool ends = duration * repeats < kNever;
  if (ends && animation.attribute("fill") != "freeze") return;

  const bool is_set = animation.name == "set";
  auto value = ends || is_set ? last_value(animation, is_set ? 1 : repeats) : std::nullopt;
  std::string_view name = animation.attribute("attributeName").value_or("");
  take(name, "xlink:");
  // Style sheets and links have been read by now.
  if (!value || name.empty() || name == "class" || name == "style" || name == "id") {
    return document.warn(
        animation, "animation",
        fmt::format("the end of this <{:.60}> is not known, so it is left out", animation.name));
  }
  if (animation.name == "animateTransform") {
    const bool adds = animation.attribute("additive") == "sum";
    const std::string_view before = adds ? target.attribute(name).value_or("") : "";
    const std::string_view type = animation.attribute("type").value_or("translate");
    document.charge_style(animation, before.size(), 0);
    value = document.keep(fmt::format("{} {}({})", before, type, *value));
  }
  document.charge_style(animation, 0, target.frozen.size());
  std::erase_if(target.frozen, [&](const Declaration& it) { return it.property == name; });
  target.frozen.push_back({name, trimmed(*value)});
}

}  // namespace

void freeze_animations(File& file, Document& document) {
  Timeline timeline(file);
  // Of two animations of one attribute, the one that begins later wins.
  std::multimap<double, const Element*> by_begin;
  for (const Element& element : file.elements) {
    if (!is_animation(element)) continue;
    const auto run = timeline.interval_of(element);
    if (!run) document.warn(element, "animation", "an animation that restarts is left out");
    if (run && run->begin < kNever) by_begin.emplace(run->begin, &element);
  }
  if (by_begin.empty()) return;

  std::unordered_map<const Element*, Element*> writable;
  for (Element& element : file.elements) writable.emplace(&element, &element);
  for (const auto& [begin, animation] : by_begin) {
    const auto href = animation->attribute("href");
    const Element* target = animation->parent;
    if (href) target = href->starts_with('#') ? document.follow(*animation, *href) : nullptr;
    if (target != nullptr) freeze(*animation, *writable.at(target), document);
  }
}

}  // namespace trapeze::svg
