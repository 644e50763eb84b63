#include "command.h"

#include <trapeze/draw_operation.h>
#include <trapeze/hsb.h>
#include <trapeze/image_filter.h>
#include <trapeze/texture.h>

#include <array>

namespace trapeze::script {
namespace {

/// Reads what follows a name in a table of alternatives.
template <typename Value>
using Maker = Value (*)(Arguments&);

template <auto kMake>
auto plain(Arguments& /*arguments*/) {
  return kMake();
}

template <auto kMake>
auto of_number(Arguments& arguments) {
  return kMake(arguments.number());
}

DrawOperation take_operation(Arguments& arguments) {
  using Op = DrawOperation;
  return arguments.choice<Maker<Op>>(
      {{"accumulate", plain<Op::accumulate>},
       {"add", plain<Op::add>},
       {"blend", plain<Op::blend>},
       {"blend-constant-alpha", of_number<Op::blend_constant_alpha>},
       {"blend-constant-color", [](Arguments& a) { return Op::blend_constant_color(a.color()); }},
       {"blend-premultiplied", plain<Op::blend_premultiplied>},
       {"constant", of_number<Op::constant>},
       {"destination", plain<Op::destination>},
       {"dont-care", plain<Op::dont_care>},
       {"glass", plain<Op::glass>},
       {"invert-destination", plain<Op::invert_destination>},
       {"invert-source", plain<Op::invert_source>},
       {"mask", plain<Op::mask>},
       {"modulate", plain<Op::modulate>},
       {"one", plain<Op::one>},
       {"source", plain<Op::source>},
       {"zero", plain<Op::zero>}})(arguments);
}

void operation(Session& session, Arguments& arguments) {
  const DrawOperation color = take_operation(arguments);
  session.canvas().set_operation(color, arguments.empty() ? color : take_operation(arguments));
}

template <ImageFilter (*kMake)(int, int)>
ImageFilter of_radii(Arguments& arguments) {
  const int radius = arguments.integer();
  return kMake(radius, arguments.empty() ? radius : arguments.integer());
}

ImageFilter color_matrix(Arguments& arguments) {
  ColorMatrix matrix{};
  for (double& weight : matrix) weight = arguments.number();
  return ImageFilter::color_matrix(matrix);
}

void filter(Session& session, Arguments& arguments) {
  const auto make =
      arguments.choice<Maker<ImageFilter>>({{"blur", of_number<ImageFilter::blur>},
                                            {"sharpen", of_number<ImageFilter::sharpen>},
                                            {"emboss", of_number<ImageFilter::emboss>},
                                            {"contrast", of_number<ImageFilter::contrast>},
                                            {"hue", of_number<ImageFilter::hue>},
                                            {"rotate", of_number<ImageFilter::rotate>},
                                            {"color-matrix", color_matrix},
                                            {"dilate", of_radii<ImageFilter::dilate>},
                                            {"erode", of_radii<ImageFilter::erode>}});
  session.canvas().apply(make(arguments));
}

void use(Session& session, const Texture& texture) {
  session.target().set_source(texture.on(session.host().device));
}

std::array<Color, 2> take_colors(Arguments& arguments) {
  return {arguments.color(), arguments.color()};
}

template <Texture (*kPattern)(int, Color, Color)>
void two_tone(Session& session, Arguments& arguments) {
  const int length = arguments.integer();
  const auto [first, second] = take_colors(arguments);
  use(session, kPattern(length, first, second));
}

void dots(Session& session, Arguments& arguments) {
  const int spacing = arguments.integer();
  const double radius = arguments.number();
  const auto [dot, ground] = take_colors(arguments);
  use(session, Texture::dots(spacing, radius, dot, ground));
}

void bricks(Session& session, Arguments& arguments) {
  const Size brick{arguments.integer(), arguments.integer()};
  const int joint = arguments.integer();
  const auto [face, mortar] = take_colors(arguments);
  use(session, Texture::bricks(brick, joint, face, mortar));
}

void noise(Session& session, Arguments& arguments) {
  const int grain = arguments.integer();
  const auto [low, high] = take_colors(arguments);
  use(session, Texture::noise(grain, low, high, arguments.empty() ? 0 : arguments.integer()));
}

void hsb(Session& session, Arguments& arguments) {
  const Hsb color{arguments.number(), arguments.number(0, 1), arguments.number(0, 1),
                  arguments.empty() ? 1 : arguments.number(0, 1)};
  session.target().set_source(color.color());
}

void force_quality(Session& session, Arguments& arguments) {
  using enum Quality;
  session.canvas().set_quality(arguments.choice<std::optional<Quality>>({{"none", std::nullopt},
                                                                         {"fast", fast},
                                                                         {"good", good},
                                                                         {"best", best},
                                                                         {"mipmap", mipmap}}));
}

void move_to(Session& session, Arguments& arguments) {
  session.canvas().move_to(arguments.point());
}

void line_to(Session& session, Arguments& arguments) {
  session.canvas().line_to(arguments.point());
}

constexpr auto kToolkitCommands = std::to_array<Command>({
    {"operation", "COLOR_OPERATION [ALPHA_OPERATION...]", operation},
    {"filter", "NAME AMOUNT...", filter},
    {"checks", "SIDE COLOR COLOR...", two_tone<Texture::checks>},
    {"bands", "WIDTH COLOR COLOR...", two_tone<Texture::bands>},
    {"dots", "SPACING RADIUS COLOR COLOR...", dots},
    {"bricks", "W H JOINT COLOR COLOR...", bricks},
    {"noise", "GRAIN COLOR COLOR... [SEED]", noise},
    {"hsb", "HUE SATURATION BRIGHTNESS [OPACITY]", hsb},
    {"force-quality", "none|fast|good|best|mipmap", force_quality},
    {"move-to", "X Y", move_to},
    {"line-to", "X Y", line_to},
});

}  // namespace

std::span<const Command> toolkit_commands() {
  return kToolkitCommands;
}

}  // namespace trapeze::script
