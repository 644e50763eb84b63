#pragma once

#include <script/interpreter.h>
#include <trapeze/canvas.h>

#include <gtest/gtest.h>

#include <functional>
#include <sstream>
#include <string>

namespace trapeze {

/// A path with one sharp turn.
inline Path corner() {
  return Path().move_to({4, 4}).line_to({27, 6}).line_to({9, 25});
}

/// The last target of a script. The lines that it prints are added to `printed`.
inline Image run(const std::string& text, std::string* printed = nullptr) {
  std::stringbuf input(text);
  const auto print = [&](std::string_view line) {
    if (printed != nullptr) printed->append(line).append("\n");
  };
  const auto ignore = [](std::string_view) {};
  return script::run(input, "a.trap", {memory_device(), print, ignore}).value().read();
}

/// The lines draw what the calls draw, and that is something.
inline void expect_calls(const std::string& lines, const std::function<void(Canvas&)>& calls) {
  const Surface surface(memory_device(), Size{32, 32});
  Canvas canvas(surface);
  calls(canvas);
  EXPECT_FALSE(surface.read() == Image(surface.size())) << lines;
  EXPECT_TRUE(run("surface s 32 32\n" + lines) == surface.read()) << lines;
}

}  // namespace trapeze
