// The short comparison with the CPU that a driver has to pass before it is trusted unasked.

#include <compositor/context.h>
#include <compositor/cpu.h>
#include <compositor/gl.h>

#include <random>
#include <vector>

namespace trapeze::compositor {
namespace {

constexpr Size kSize{40, 24};
constexpr SurfaceId kTarget{1};
constexpr SurfaceId kNoise{2};

Image noise(Size size, unsigned seed) {
  std::mt19937 engine(seed);
  const auto channel = [&] { return static_cast<std::uint8_t>(engine()); };
  Image image(size);
  for (int i = 0; i < size.width * size.height; ++i) {
    image.set_pixel(i % size.width, i / size.width,
                    premultiply({channel(), channel(), channel(), channel()}));
  }
  return image;
}

Image draw(Backend& backend, Composite request) {
  Context context(backend);
  for (const SurfaceId id : {kTarget, kNoise}) {
    context.create_surface(id, kSize, Format::argb32);
    context.write_pixels(id, {}, noise(kSize, static_cast<unsigned>(id)).view());
  }
  context.write_glyph(GlyphId{}, noise({9, 11}, 3).view());
  request.target = kTarget;
  request.area = Box::of(kSize);
  // The second time, the driver has to show the shader what the first left.
  for (int i = 0; i < 2; ++i) context.composite(request);
  Image result(kSize);
  context.read_pixels(kTarget, {}, result.mutable_view());
  return result;
}

}  // namespace

std::optional<std::string> find_difference_from_cpu(Backend& backend) {
  const auto at = [](double x, double y) {
    return FixedPoint{Fixed::nearest(x), Fixed::nearest(y)};
  };
  const std::array shape{Trapezoid{
      at(0, 1.3).y, at(0, 22.6).y, {at(9.1, 0), at(0.7, 23)}, {at(12.2, 1), at(700.9, 400)}}};
  const std::array glyphs{PlacedGlyph{{}, {3, 2}}, PlacedGlyph{{}, {10, 6}}};
  const std::array stops{Stop{0, {250, 3, 90, 200}}, Stop{0.4, {7, 200, 255, 255}},
                         Stop{1, {90, 80, 1, 30}}};
  const Operand color{premultiply({200, 100, 50, 180})};
  const Transform skew{0.83, 0.21, -0.4, 1.3, 2.6, -3.1};

  const std::vector<std::pair<const char*, Composite>> trials{
      {"a shape", {.source = color, .geometry = shape}},
      {"glyphs", {.source = color, .geometry = glyphs}},
      {"a gradient",
       {.source = {RadialGradient{{{9, 9}, 2}, {{20, 12}, 7}, stops}, {}, Extend::reflect}}},
      {"a blend mode in linear light",
       {.op = Operator::soft_light,
        .source = {SurfaceContent{kNoise}},
        .mask = Operand{SurfaceContent{kNoise}, Projection{skew, 0.01, 0.02, 1}, Extend::repeat},
        .linear_light = true}},
      {"a blur", {.source = {SurfaceContent{kNoise, Quality::good, Blur{1.5, 2}}}}}};
  const std::unique_ptr<Backend> cpu = make_cpu_backend();
  for (const auto& [name, request] : trials) {
    if (draw(backend, request) != draw(*cpu, request)) return name;
  }
  return std::nullopt;
}

}  // namespace trapeze::compositor
