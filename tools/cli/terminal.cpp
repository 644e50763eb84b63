#include "terminal.h"

#include <trapeze/error.h>
#include <values/characters.h>

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <system_error>

namespace trapeze::cli {
namespace {

// Controls, and the marks that break a line, reorder text or cannot be seen.
constexpr bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0xA0) || (code >= 0x200B && code <= 0x200F) ||
         (code >= 0x2028 && code <= 0x202F) || (code >= 0x2066 && code <= 0x2069) || code == 0xFEFF;
}

// The bytes in the first character of `text`; zero if it is malformed or a control.
std::size_t printable_length(std::string_view text) {
  const std::optional<Utf8Character> first = first_character(text);
  return first && !is_control(first->code) ? first->bytes : 0;
}

// Standard error, with a line at its foot that is written over.
struct Console {
  std::mutex mutex;
  std::string footer;

  void write(const std::string& lines, std::string new_footer) {
    const std::string text = (footer.empty() ? "" : "\r\x1B[K") + lines + new_footer;
    std::fputs(text.c_str(), stderr);
    footer = std::move(new_footer);
  }
} console;

void print_message(std::string_view kind, std::string_view message) {
  const std::scoped_lock lock(console.mutex);
  console.write(fmt::format("trapeze: {}{}\n", kind, printable(message)), console.footer);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    result += length > 0 ? std::string(text.substr(0, length))
                         : fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    text.remove_prefix(length > 0 ? length : 1);
  }
  return result;
}

void print_bytes(std::span<const std::byte> bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) < bytes.size() ||
      std::fflush(stdout) != 0) {
    throw Error("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void print_line(std::string_view line) {
  const std::string text = std::string(line) + '\n';
  print_bytes(std::as_bytes(std::span(text)));
}

void print_warning(std::string_view message) {
  print_message("warning: ", message);
}

void print_error(std::string_view message) {
  print_message("", message);
}

ProgressBar::ProgressBar(std::size_t steps) : steps_(steps) {
  const std::scoped_lock lock(console.mutex);
  show();
}

ProgressBar::~ProgressBar() {
  const std::scoped_lock lock(console.mutex);
  console.write("", "");
}

void ProgressBar::advance() {
  const std::scoped_lock lock(console.mutex);
  ++done_;
  show();
}

void ProgressBar::show() const {
  winsize screen{};
  const char* terminal = std::getenv("TERM");
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &screen) != 0 ||
      (terminal != nullptr && terminal == std::string_view("dumb")))
    return;
  // A line that wraps cannot be written over.
  const std::string count = fmt::format("{}/{}", done_, steps_);
  const int room = (screen.ws_col > 0 ? screen.ws_col : 80) - static_cast<int>(count.size()) - 4;
  const std::size_t width = std::clamp(room, 0, 40);
  const std::size_t filled = width * done_ / steps_;
  console.write("", fmt::format("[{}{}] {}", std::string(filled, '#'),
                                std::string(width - filled, '.'), count));
}

}  // namespace trapeze::cli
