// What a `Display` of the application's own does unless it says otherwise.

#include <trapeze/display.h>
#include <trapeze/error.h>

#include <array>
#include <utility>

namespace trapeze {

void Display::report_idle() {
  flush();
}

ScreenInfo Display::screen() {
  throw Error(ErrorKind::unsupported, "this display does not tell its screen's size");
}

void Display::migrate(const std::string& /*address*/) {
  throw Error(ErrorKind::unsupported, "this display cannot migrate");
}

bool Display::copy(std::span<const ClipboardItem> /*items*/) {
  return false;
}

bool Display::copy_text(std::string text) {
  return copy(std::array{ClipboardItem{kPlainText, std::move(text)}});
}

std::vector<std::string> Display::paste_types() {
  return {};
}

std::optional<std::string> Display::paste(const std::string& /*type*/) {
  return std::nullopt;
}

}  // namespace trapeze
