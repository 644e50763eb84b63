#include "command.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace trapeze::script {
namespace {

/// A setting's value, and the word for it.
template <typename Value>
struct Word {
  std::string_view name;
  Value value;
};

constexpr Word<Edges> kEdges[] = {{"smooth", Edges::smooth}, {"sharp", Edges::sharp}};
constexpr Word<Depth> kDepths[] = {
    {"1", Depth::one}, {"4", Depth::four}, {"8", Depth::eight}, {"16", Depth::sixteen}};
constexpr Word<Stripes> kStripes[] = {{"none", Stripes::none},
                                      {"rgb", Stripes::rgb},
                                      {"bgr", Stripes::bgr},
                                      {"vertical-rgb", Stripes::vertical_rgb},
                                      {"vertical-bgr", Stripes::vertical_bgr}};
constexpr Word<bool> kSwitch[] = {{"on", true}, {"off", false}};
constexpr Word<Mode> kModes[] = {{"precise", Mode::precise}, {"imprecise", Mode::imprecise}};
constexpr Word<Hinting> kHintings[] = {{"none", Hinting::none}, {"light", Hinting::light}};

template <typename Value, std::size_t kCount>
Value take_value(Arguments& arguments, const Word<Value> (&words)[kCount]) {
  return arguments.row(words, &Word<Value>::name).value;
}

template <typename Value, std::size_t kCount>
std::string_view word_for(Value value, const Word<Value> (&words)[kCount]) {
  return std::ranges::find(words, value, &Word<Value>::value)->name;
}

void save(Session& session, Arguments& /*arguments*/) {
  session.target().save();
}

void restore(Session& session, Arguments& /*arguments*/) {
  session.target().restore();
}

void translate(Session& session, Arguments& arguments) {
  const Point by = arguments.point();
  session.canvas().translate(by.x, by.y);
}

void scale(Session& session, Arguments& arguments) {
  const double x = arguments.number();
  session.canvas().scale(x, arguments.empty() ? x : arguments.number());
}

void rotate(Session& session, Arguments& arguments) {
  session.canvas().rotate(arguments.number());
}

void transform(Session& session, Arguments& arguments) {
  session.canvas().concat(arguments.matrix());
}

void set_transform(Session& session, Arguments& arguments) {
  const double scale = session.canvas().target().scale();
  session.canvas().set_transform(Transform::scaling(scale, scale) * arguments.matrix());
}

void set_operator(Session& session, Arguments& arguments) {
  session.canvas().set_operator(arguments.row(operators(), &OperatorInfo::name).op);
}

void edges(Session& session, Arguments& arguments) {
  session.canvas().set_edges(take_value(arguments, kEdges));
}

void depth(Session& session, Arguments& arguments) {
  session.canvas().set_depth(take_value(arguments, kDepths));
}

void stripes(Session& session, Arguments& arguments) {
  session.canvas().set_stripes(take_value(arguments, kStripes));
}

void linear_light(Session& session, Arguments& arguments) {
  session.canvas().set_linear_light(take_value(arguments, kSwitch));
}

void mode(Session& session, Arguments& arguments) {
  session.canvas().set_mode(take_value(arguments, kModes));
}

void hinting(Session& session, Arguments& arguments) {
  session.canvas().set_hinting(take_value(arguments, kHintings));
}

void flatness(Session& session, Arguments& arguments) {
  session.canvas().set_flatness(arguments.number());
}

void print_state(Session& session, Arguments& /*arguments*/) {
  const Canvas& canvas = session.canvas();
  const auto [a, b, c, d, e, f] = canvas.transform();
  session.host().print(fmt::format(
      "operator {} edges {} depth {} stripes {} linear-light {} mode {} hinting {} flatness {} "
      "transform {} {} {} {} {} {}",
      describe(canvas.op()).name, word_for(canvas.edges(), kEdges),
      word_for(canvas.depth(), kDepths), word_for(canvas.stripes(), kStripes),
      word_for(canvas.linear_light(), kSwitch), word_for(canvas.mode(), kModes),
      word_for(canvas.hinting(), kHintings), canvas.flatness(), a, b, c, d, e, f));
}

constexpr auto kStateCommands = std::to_array<Command>({
    {"save", "", save},
    {"restore", "", restore},
    {"translate", "X Y", translate},
    {"scale", "X [Y]", scale},
    {"rotate", "DEGREES", rotate},
    {"transform", "A B C D E F", transform},
    {"set-transform", "A B C D E F", set_transform},
    {"operator", "NAME", set_operator},
    {"edges", "smooth|sharp", edges},
    {"depth", "1|4|8|16", depth},
    {"stripes", "none|rgb|bgr|vertical-rgb|vertical-bgr", stripes},
    {"linear-light", "on|off", linear_light},
    {"mode", "precise|imprecise", mode},
    {"hinting", "none|light", hinting},
    {"flatness", "PIXELS", flatness},
    {"state", "", print_state},
});

}  // namespace

std::span<const Command> state_commands() {
  return kStateCommands;
}

}  // namespace trapeze::script
