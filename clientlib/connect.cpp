// Joins the device for a display to the canvas, which lies above it and draws its windows' titles.

#include <trapeze/display.h>

#include "devices/display/link.h"
#include "devices/display/remote_display.h"
#include "devices/survival/survivor.h"

#include <trapeze/canvas.h>
#include <trapeze/error.h>
#include <wire/inert_text.h>
#include <wire/patience.h>
#include <wire/sizes.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace trapeze {
namespace {

// In units of the screen's scale.
constexpr double kFontSize = 13;
constexpr double kHeight = 24;
constexpr double kBaseline = 17;

int whole(double pixels, int most) {
  return static_cast<int>(std::min<double>(std::ceil(pixels), most));
}

/// Nothing if the title is blank or no font can be had.
std::optional<Image> draw_label(std::string_view title, double scale) try {
  if (title.empty()) return std::nullopt;
  const Text text(wire::inert_text(title), Font("sans-serif", kFontSize * scale));
  const Size size{whole(text.bounds().right(), wire::kLabelSize.width),
                  whole(kHeight * scale, wire::kLabelSize.height)};
  if (size.width <= 0) return std::nullopt;
  const Surface label(memory_device(), size, Format::a8);
  Canvas(label).fill(text, {0, std::round(kBaseline * scale)});
  return label.read();
} catch (const Error&) {
  return std::nullopt;
}

std::chrono::milliseconds default_patience() {
  constexpr const char* kName = "TRAPEZE_RECONNECT";
  const char* text = std::getenv(kName);
  return wire::parse_patience(text != nullptr && *text != '\0' ? text : "0", kName);
}

}  // namespace

std::shared_ptr<Display> connect(const std::string& address) {
  return connect(address, {});
}

std::shared_ptr<Display> connect(const std::string& address, const ConnectOptions& options) {
  const auto patience = options.reconnect ? *options.reconnect : default_patience();
  return display::make_remote_display(
      patience.count() > 0 ? display::make_survivor(address, patience, draw_label)
                           : std::make_unique<display::Link>(address, wire::Role::application),
      draw_label);
}

}  // namespace trapeze
