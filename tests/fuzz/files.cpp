#include <compositor/cpu.h>
#include <script/interpreter.h>
#include <trapeze/error.h>
#include <trapeze/image_file.h>
#include <trapeze/svg.h>

#include <algorithm>
#include <sstream>

#include "devices/local_device.h"
#include "fuzz/targets.h"
#include "script/arguments.h"
#include "script/line_reader.h"

namespace trapeze::fuzz {
namespace {

constexpr std::int64_t kMostPixels = 1 << 20;

bool is_small(Size size) {
  return std::int64_t{size.width} * size.height <= kMostPixels;
}

/// Draws in memory, but refuses what would only slow the search.
class ThriftyDevice final : public LocalDevice<Device> {
 public:
  ThriftyDevice() : LocalDevice(compositor::make_cpu_backend()) {
    context().set_budget({.work = 4 * kMostPixels, .scratch_bytes = 16 * kMostPixels});
  }

  void create_surface(SurfaceId id, Size size, Format format) override {
    afford(is_small(size));
    LocalDevice::create_surface(id, size, format);
  }
  void resize_surface(SurfaceId id, Size size) override {
    afford(is_small(size));
    LocalDevice::resize_surface(id, size);
  }
  void composite(const Composite& request) override {
    afford(true);
    LocalDevice::composite(request);
  }

 private:
  void afford(bool small) {
    if (!small || --commands_left_ < 0) throw Error("too much for a fuzzer");
  }

  int commands_left_ = 500;
};

std::string text_of(Bytes input) {
  return {input.begin(), input.end()};
}

template <typename Work>
bool succeeds(const Work& work) {
  try {
    work();
  } catch (const Error&) {
    return false;
  }
  return true;
}

// Blanks the lines whose command might touch a file or wait, however it is quoted or escaped.
std::string disarmed(Bytes input) {
  std::stringbuf text(text_of(input));
  script::LineReader lines(text);
  std::string rest;
  while (const std::optional<std::string> line = lines.next()) {
    const std::vector<std::string> words = script::split_words(*line);
    const std::string command = words.empty() ? "" : script::Arguments(words).keyword();
    constexpr std::array<std::string_view, 5> kArmed{"image", "sleep", "svg", "wait-event",
                                                     "write"};
    if (std::ranges::find(kArmed, command) == kArmed.end()) rest += *line;
    rest += '\n';
  }
  return rest;
}

}  // namespace

bool script(Bytes input) {
  return succeeds([&] {
    std::stringbuf text("surface fuzz 48 32\n" + disarmed(input));
    const auto ignore = [](std::string_view) {};
    script::run(text, "fuzz", {std::make_shared<ThriftyDevice>(), ignore, ignore});
  });
}

bool svg(Bytes input) {
  return succeeds([&] {
    const Svg drawing = Svg::parse(text_of(input));
    require(drawing.width() > 0 && drawing.height() > 0, "a drawing's size is positive");
    Canvas canvas(Surface(std::make_shared<ThriftyDevice>(), {48, 32}));
    canvas.scale(48 / drawing.width(), 32 / drawing.height());
    drawing.draw(canvas);
  });
}

bool path(Bytes input) {
  return succeeds([&] {
    const Path parsed = parse_path(text_of(input));
    Canvas canvas(Surface(std::make_shared<ThriftyDevice>(), {48, 32}));
    canvas.fill(parsed);
    canvas.stroke(parsed);
  });
}

bool image(Bytes input) {
  return succeeds([&] {
    const Size size = measure_image(std::as_bytes(input));
    if (!is_small(size)) throw Error("too much for a fuzzer");
    require(decode_image(std::as_bytes(input), Profile::applied).size() == size,
            "an image has its measured size");
  });
}

bool font(Bytes input) {
  return succeeds([&] {
    const FontSet set =
        FontSet({.system = false}).with({{"own", Typeface::decode(std::as_bytes(input))}});
    Canvas canvas(Surface(std::make_shared<ThriftyDevice>(), {48, 32}));
    canvas.fill_text("Iabcdefg\nhijklmn", {0, 8},
                     Font("own", 6, {700, Slant::italic}, set).fitted());
  });
}

}  // namespace trapeze::fuzz
