#include "gray.h"

#include "devices/luminance.h"

#include <values/match.h>

namespace trapeze::print {
namespace {

Color gray_of(Color color) {
  const std::uint8_t level = luminance_of(color.red, color.green, color.blue);
  return {level, level, level, color.alpha};
}

Premultiplied gray_of(Premultiplied pixel) {
  return {(pixel.argb & 0xFF000000) |
          luminance_of(pixel.red(), pixel.green(), pixel.blue()) * 0x010101U};
}

void make_gray(Paint& paint) {
  match(
      paint.operand.content, [](Premultiplied& color) { color = gray_of(color); },
      [&](SurfaceContent&) { paint.surface = in_gray(paint.surface); },
      [](Shading& shading) {
        for (Vertex& vertex : shading.vertices) vertex.color = gray_of(vertex.color);
      },
      [&](auto& gradient) {
        auto stops =
            std::make_shared<std::vector<Stop>>(gradient.stops.begin(), gradient.stops.end());
        for (Stop& stop : *stops) stop.color = gray_of(stop.color);
        gradient.stops = *stops;
        paint.lists = std::move(stops);
      });
}

}  // namespace

Recording in_gray(const Recording& recording) {
  if (!recording.has_color()) return recording;
  if (recording.pixels) {
    Image image = *recording.pixels;
    for (int y = 0; y < image.size().height; ++y) {
      for (int x = 0; x < image.size().width; ++x)
        image.set_pixel(x, y, gray_of(image.pixel(x, y)));
    }
    return Recording::of(std::move(image));
  }
  Recording gray{recording.size, recording.format};
  for (const Command* original : recording.commands()) {
    Command command = *original;
    make_gray(command.source);
    gray.append(std::move(command));
  }
  return gray;
}

}  // namespace trapeze::print
