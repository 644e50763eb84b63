#include "survival/random_drawing.h"

#include <values/trapezoids.h>

namespace trapeze::test {

RandomDrawing::RandomDrawing(std::shared_ptr<Device> device, unsigned seed)
    : device_(std::move(device)), dice_(seed) {
  for (int i = 0; i < kWindows; ++i)
    windows_.emplace_back(device_, size(),
                          WindowOptions{.application = std::to_string(i), .seamless = i == 0});
  for (const auto& format : kFormats) offscreen_.emplace_back(device_, size(), format.format);
  for (int i = 0; i < 2; ++i) {
    shapes_.emplace_back(device_, Tessellator().fill(path()));
    textures_.emplace_back(image(size(), Format::argb32));
  }
}

std::vector<Surface> RandomDrawing::surfaces() const {
  std::vector<Surface> all(windows_.begin(), windows_.end());
  all.insert(all.end(), offscreen_.begin(), offscreen_.end());
  return all;
}

std::optional<int> RandomDrawing::step() {
  const int window = below(kWindows);
  Surface& offscreen = offscreen_[below(kFormats.size())];
  const Surface target = below(2) == 0 ? windows_[window] : offscreen;
  const int choice = below(1000);
  if (choice < 150) {
    windows_[window].present();
    return window;
  }
  if (choice < 160) {
    windows_[window].resize(size());
  } else if (choice < 180) {
    offscreen = Surface(device_, size(), offscreen.format());
  } else if (choice < 200) {
    shapes_[below(2)] = Shape(device_, Tessellator().fill(path()));
  } else if (choice < 210) {
    textures_[below(2)] = Texture(image(size(), Format::argb32));
  } else if (choice < 250) {
    const Size part = below(2) == 0 ? target.size() : Size{1 + below(8), 1 + below(8)};
    target.write(image(part, target.format()).view());
  } else if (choice == 250) {
    // These two travel in parts.
    Canvas(target).draw_image(Surface(device_, image({400, 200}, Format::argb32)), {0, 0, 50, 50},
                              0.5);
  } else if (choice == 251) {
    std::vector<Trapezoid> many(7000);
    for (Trapezoid& one : many) one = as_trapezoid(Box::of({1, 1}, {below(300), below(300)}));
    Canvas(target).fill(many);
  } else {
    Canvas canvas(target);
    draw(canvas, 0);
  }
  if (below(3) == 0) device_->flush();
  return std::nullopt;
}

// The first two would cover their targets, and the last has parts that a daemon skips.
void RandomDrawing::misstep() {
  const Surface target = surfaces()[below(kWindows)];
  switch (below(3)) {
    case 0:
      return device_->composite({.target = target.id(),
                                 .op = Operator::src,
                                 .area = Box::of(target.size()),
                                 .source = {SurfaceContent{SurfaceId{UINT32_MAX}}}});
    case 1:
      return device_->write_pixels(target.id(), {}, image({70, 70}, Format::argb32).view());
    default:
      return device_->write_pixels(target.id(), {}, Image({8, 20000}).view());
  }
}

void RandomDrawing::draw(Canvas& canvas, int depth) {
  canvas.set_source(source());
  if (below(4) == 0)
    canvas.set_operator(
        static_cast<Operator>(below(static_cast<int>(Operator::hsl_luminosity) + 1)));
  switch (below(depth < 2 ? 12 : 9)) {
    case 0:
      return canvas.paint();
    case 1:
      return canvas.clear(color());
    case 2:
      return canvas.fill_rect({1.0 * below(20), 1.0 * below(20), 1.0 * below(60), 1.0 * below(60)});
    case 3:
    case 4:
      return canvas.fill(path());
    case 5:
      return canvas.stroke(path());
    case 6:
      return canvas.fill(shapes_[below(2)], {up_to(9), up_to(9)});
    case 7:
      return canvas.fill_text(std::to_string(dice_()), {up_to(20), up_to(50)}, font_);
    case 8: {
      std::array<MeshVertex, 3> corners;
      for (MeshVertex& corner : corners)
        corner = {{up_to(64), up_to(64)}, color(), {up_to(30), up_to(30)}};
      return canvas.draw_mesh(corners, std::array{0U, 1U, 2U}, windows_[below(kWindows)]);
    }
    case 9:
      canvas.clip(path());
      return draw(canvas, depth + 1);
    case 10:
      below(2) == 0 ? canvas.begin_group() : canvas.begin_seamless();
      draw(canvas, depth + 1);
      return canvas.end_group(0.7);
    default:
      return canvas.mask(source());
  }
}

Source RandomDrawing::source() {
  const std::vector<Surface> all = surfaces();
  switch (below(5)) {
    case 0:
      return Source::linear({up_to(60), 0}, {0, up_to(60)}, {{0, color()}, {1, color()}})
          .extended(static_cast<Extend>(below(4)));
    case 1:
      return Source(all[below(static_cast<int>(all.size()))], {up_to(9), up_to(9)});
    case 2:
      return textures_[below(2)].on(device_);
    default:
      return color();
  }
}

Color RandomDrawing::color() {
  const Color opaque = Color::rgb(dice_() & 0xFFFFFF);
  return below(2) == 0 ? opaque : opaque.faded(up_to(1));
}

Path RandomDrawing::path() {
  Path made;
  for (int corner = 0; corner < 5; ++corner) made.line_to({up_to(64), up_to(64)});
  return made;
}

Image RandomDrawing::image(Size size, Format format) {
  Image made(size, format);
  for (int y = 0; y < size.height; ++y) {
    const Premultiplied row = premultiply(color());
    for (int x = y % 3; x < size.width; x += 3) made.set_pixel(x, y, row);
  }
  return made;
}

}  // namespace trapeze::test
