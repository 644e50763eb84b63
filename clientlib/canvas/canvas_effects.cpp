// What a canvas draws with the application's help: textures, operations and filters.

#include "canvas_state.h"

#include <trapeze/image_filter.h>
#include <trapeze/texture.h>

#include <algorithm>

namespace trapeze {
namespace {

Premultiplied combine(const Operations& operations, Premultiplied source, Premultiplied dest,
                      bool stays_opaque) {
  const auto channel = [&](Channel::Name name, int from, int onto, int full) {
    return Channel{
        name,        from / 255.0, onto / 255.0, source.alpha() / 255.0, dest.alpha() / 255.0,
        full / 255.0};
  };
  const std::uint8_t alpha = stays_opaque
                                 ? 255
                                 : to_channel(operations.alpha.combine(channel(
                                       Channel::Name::alpha, source.alpha(), dest.alpha(), 255)));
  const auto color = [&](Channel::Name name, int from, int onto) -> std::uint32_t {
    return std::min(alpha, to_channel(operations.color.combine(channel(name, from, onto, alpha))));
  };
  return {std::uint32_t{alpha} << 24 | color(Channel::Name::red, source.red(), dest.red()) << 16 |
          color(Channel::Name::green, source.green(), dest.green()) << 8 |
          color(Channel::Name::blue, source.blue(), dest.blue())};
}

}  // namespace

void Canvas::set_source(const Texture& texture) {
  set_source(texture.on(target().device()));
}

void Canvas::set_quality(std::optional<Quality> quality) {
  impl_->state.quality = quality;
  impl_->apply_mipmap(impl_->state.source);
}

void Canvas::set_operation(const DrawOperation& both) {
  set_operation(both, both);
}

void Canvas::set_operation(const DrawOperation& color, const DrawOperation& alpha) {
  if (const std::optional<Operator> op = as_operator(color, alpha)) return set_operator(*op);
  auto operations = std::make_shared<const Operations>(Operations{color, alpha});
  set_operator(Operator::src);
  impl_->state.operations = std::move(operations);
}

void Canvas::apply(const ImageFilter& filter) {
  const Box box = clip_bounds();
  if (box.empty()) return;
  State& state = impl_->state;
  // In pixels, whatever the scale of the layer.
  const double scale = state.layer.surface.scale();
  const Source pixels = Source(state.layer.surface)
                            .transformed(Transform::scaling(scale, scale))
                            .extended(Extend::pad);
  const Layer result{filter(pixels, box.moved(-state.layer.origin), target().device()),
                     box.origin()};
  const Scope keeps_the_operator = scope();
  set_operator(Operator::src);
  impl_->draw(result.as_source().operand(), Everywhere{});
}

void Canvas::Impl::override_quality(Composite& drawing) const {
  for (Operand* operand : {&drawing.source, drawing.mask ? &*drawing.mask : nullptr}) {
    auto* image = operand != nullptr ? std::get_if<SurfaceContent>(&operand->content) : nullptr;
    if (image == nullptr) continue;
    image->quality =
        state.quality == Quality::mipmap ? Quality::best : state.quality.value_or(image->quality);
  }
}

// The formula runs on every pixel around the shape, and the device blends the result in as it would
// for `src`. So coverage, masks and the clip never have to be read back.
void Canvas::Impl::submit_with_operations(Composite drawing) {
  const Box box = covered_by(drawing);
  if (box.empty()) return;
  const Layer result{Surface(target.device(), box.size()), box.origin()};
  Composite copy{.target = result.surface.id(), .op = Operator::src, .area = Box::of(box.size())};
  result.localize(drawing.source, copy.source);
  device.composite(copy);

  Image pixels = result.surface.read();
  const Image dest = state.layer.surface.read(box);
  for (int y = 0; y < box.height(); ++y) {
    for (int x = 0; x < box.width(); ++x) {
      pixels.set_pixel(x, y,
                       combine(*state.operations, pixels.pixel(x, y), dest.pixel(x, y),
                               dest.format() == Format::xrgb32));
    }
  }
  result.surface.write(pixels.view());

  drawing.source = result.as_source().operand();
  drawing.area = box;
  composite_on(device, drawing);
}

}  // namespace trapeze
