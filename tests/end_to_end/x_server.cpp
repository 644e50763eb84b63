#include "end_to_end/x_server.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <cstring>
#include <sstream>

namespace trapeze::test {
namespace {

/// The pixels of an X window dump: a header of big-endian words, a colour map, then the rows.
Image parse_xwd(const std::string& dump) {
  const auto field = [&](int index) {
    int value = 0;
    for (int i = 0; i < 4; ++i)
      value = value << 8 | static_cast<std::uint8_t>(dump.at(4 * index + i));
    return value;
  };
  enum {
    kHeaderBytes = 0,
    kWidth = 4,
    kHeight = 5,
    kByteOrder = 7,
    kBits = 11,
    kStride = 12,
    kColors = 19
  };
  // A dump of several windows has three bytes for each pixel.
  const int step = field(kBits) / 8;
  if (field(kByteOrder) != 0 || step < 3) throw Error("the dump is not in true colour");

  Image image({field(kWidth), field(kHeight)}, Format::xrgb32);
  const int start = field(kHeaderBytes) + 12 * field(kColors);
  const int stride = field(kStride);
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) {
      Premultiplied pixel{0xFF000000};
      std::memcpy(&pixel.argb, &dump.at(start + y * stride + step * x), 3);
      image.set_pixel(x, y, pixel);
    }
  }
  return image;
}

}  // namespace

XServer::XServer(Size size)
    : xvfb_({"Xvfb", "-displayfd", "1", "-screen", "0",
             fmt::format("{}x{}x24", size.width, size.height), "-nolisten", "tcp", "-noreset"}) {
  // It prints the number of the display that it took once that is ready.
  wait_until("Xvfb is ready", [&] { return xvfb_.output().ends_with('\n') || !xvfb_.running(); });
  environment_ = {fmt::format("DISPLAY=:{}", std::stoi(xvfb_.output())), "WAYLAND_DISPLAY",
                  "SDL_VIDEODRIVER"};
}

Image XServer::dump(const std::string& title) const {
  const Outcome dump = run(title.empty() ? Command{"xwd", "-silent", "-root"}
                                         : Command{"xwd", "-silent", "-nobdrs", "-name", title},
                           environment_);
  if (dump.status != 0) throw Error("xwd: " + dump.errors);
  return parse_xwd(dump.output);
}

std::string XServer::xdotool(const std::string& words) const {
  Command command{"xdotool"};
  std::istringstream stream(words);
  for (std::string word; stream >> word;) command.push_back(word);
  const Outcome outcome = run(command, environment_);
  if (outcome.status != 0) throw Error("xdotool " + words + ": " + outcome.errors);
  return outcome.output;
}

}  // namespace trapeze::test
