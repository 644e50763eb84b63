#include "command.h"

#include <trapeze/error.h>
#include <trapeze/svg.h>

#include <array>

namespace trapeze::script {
namespace {

double take_opacity(Arguments& arguments) {
  return arguments.empty() ? 1 : arguments.number(0, 1);
}

double take_trailing_opacity(Arguments& arguments) {
  auto option = arguments.trailing("opacity", 2);
  return option ? take_opacity(*option) : 1;
}

void paint(Session& session, Arguments& arguments) {
  session.canvas().paint(take_opacity(arguments));
}

void clear(Session& session, Arguments& arguments) {
  session.canvas().clear(arguments.empty() ? Color::transparent() : arguments.color());
}

void fill_rect(Session& session, Arguments& arguments) {
  const Rect rect = arguments.rect();
  session.canvas().fill_rect(rect, take_opacity(arguments));
}

void draw_image(Session& session, Arguments& arguments) {
  const std::optional<Surface>& image = session.source(arguments.word()).surface();
  if (!image) throw Error("the source is not an image");
  const double opacity = take_trailing_opacity(arguments);
  const Rect first = arguments.rect();
  if (arguments.empty()) return session.canvas().draw_image(*image, first, opacity);
  session.canvas().draw_image(*image, first, arguments.rect(), opacity);
}

void mask(Session& session, Arguments& arguments) {
  session.canvas().mask(placed_source(session, arguments));
}

void component_mask(Session& session, Arguments& arguments) {
  session.canvas().mask(placed_source(session, arguments), MaskBy::components);
}

void fill(Session& session, Arguments& arguments) {
  const double opacity = take_trailing_opacity(arguments);
  const FillRule rule = arguments.trailing_rule();
  session.canvas().fill(arguments.path(), rule, opacity);
}

void stroke(Session& session, Arguments& arguments) {
  const double opacity = take_trailing_opacity(arguments);
  session.canvas().stroke(arguments.path(), opacity);
}

void draw_svg(Session& session, Arguments& arguments) {
  using Setter = void (*)(SvgOptions&, Arguments&);
  const std::string& file = arguments.word();
  SvgOptions options{session.host().fonts, session.host().resource_folders};
  while (!arguments.empty()) {
    arguments.choice<Setter>({
        {"id", [](SvgOptions& of, Arguments& rest) { of.element = rest.word(); }},
        {"language", [](SvgOptions& of, Arguments& rest) { of.language = rest.word(); }},
        {"style", [](SvgOptions& of, Arguments& rest) { of.style_sheet = rest.word(); }},
        {"dpi", [](SvgOptions& of, Arguments& rest) { of.dpi = rest.number(); }},
        {"dither", [](SvgOptions& of, Arguments&) { of.dithers = true; }},
    })(options, arguments);
  }
  const Svg drawing = Svg::read(file, options);
  for (const std::string& warning : drawing.warnings()) session.host().warn(warning);
  drawing.draw(session.canvas());
}

void link(Session& session, Arguments& arguments) {
  const Rect area = arguments.rect();
  session.canvas().add_link(area, arguments.word());
}

void clip(Session& session, Arguments& arguments) {
  const FillRule rule = arguments.trailing_rule();
  session.canvas().clip(arguments.path(), rule);
}

void clip_mask(Session& session, Arguments& arguments) {
  session.canvas().clip(placed_source(session, arguments));
}

template <bool kIsSeamless>
void begin_group(Session& session, Arguments& arguments) {
  std::optional<Rect> bounds;
  if (!arguments.empty()) bounds = arguments.rect();
  session.target().begin_group(bounds, kIsSeamless);
}

void end_group(Session& session, Arguments& arguments) {
  session.target().end_group(take_opacity(arguments));
}

void take_group(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  session.define(name, session.target().take_group(arguments.trailing("luminance").has_value()));
}

void backdrop(Session& session, Arguments& arguments) {
  session.define(arguments.word(), session.canvas().backdrop());
}

constexpr auto kDrawingCommands = std::to_array<Command>({
    {"paint", "[OPACITY]", paint},
    {"clear", "[COLOR...]", clear},
    {"fill-rect", "X Y W H [OPACITY]", fill_rect},
    {"draw-image", "NAME X Y W H [X Y W H] [opacity A]", draw_image},
    {"mask", "NAME [X Y]", mask},
    {"component-mask", "NAME [X Y]", component_mask},
    {"fill", "PATH... [evenodd] [opacity A]", fill},
    {"stroke", "PATH... [opacity A]", stroke},
    {"svg", "FILE [id ID] [language TAGS] [style CSS] [dpi DPI] [dither]", draw_svg},
    {"link", "X Y W H URL", link},
    {"clip", "PATH... [evenodd]", clip},
    {"clip-mask", "NAME [X Y]", clip_mask},
    {"begin-group", "[X Y W H]", begin_group<false>},
    {"begin-seamless", "[X Y W H]", begin_group<true>},
    {"end-seamless", "[OPACITY]", end_group},
    {"end-group", "[OPACITY]", end_group},
    {"take-group", "NAME [luminance]", take_group},
    {"backdrop", "NAME", backdrop},
});

}  // namespace

std::span<const Command> drawing_commands() {
  return kDrawingCommands;
}

}  // namespace trapeze::script
