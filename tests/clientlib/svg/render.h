#pragma once

#include <trapeze/svg.h>

#include <cmath>
#include <string>

namespace trapeze::test {

/// The drawing on a transparent surface that just holds it.
inline Image render(const Svg& drawing, double zoom = 1) {
  const Surface surface(memory_device(), Size{int(std::ceil(drawing.width() * zoom)),
                                              int(std::ceil(drawing.height() * zoom))});
  Canvas canvas(surface);
  canvas.scale(zoom, zoom);
  drawing.draw(canvas);
  return surface.read();
}

/// A document of 40 by 40 pixels around `body`.
inline std::string page(const std::string& body) {
  return "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' "
         "width='40' height='40'>" +
         body + "</svg>";
}

inline Image render(const std::string& body) {
  return render(Svg::parse(page(body)));
}

}  // namespace trapeze::test
