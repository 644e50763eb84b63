#pragma once

#include <trapeze/svg.h>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <vector>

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

/// Both draw the same bytes, and something.
inline void expect_alike(const std::string& body, const std::string& plain) {
  const Image expected = render(plain);
  EXPECT_FALSE(expected == Image(expected.size())) << plain;
  EXPECT_TRUE(render(body) == expected) << body;
}

/// A path around a rectangle, with `more` attributes.
inline std::string box(int x, int y, int width, int height, const std::string& more = "") {
  return fmt::format("<path d='M{} {}h{}v{}h-{}z' {}/>", x, y, width, height, width, more);
}

inline std::vector<std::string> warnings_of(const Svg& drawing) {
  return {drawing.warnings().begin(), drawing.warnings().end()};
}

}  // namespace trapeze::test
