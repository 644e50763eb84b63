#include "subcommands.h"
#include "terminal.h"

#include <wire/sizes.h>

#include <unistd.h>

#include <array>
#include <iostream>
#include <sstream>

namespace trapeze::cli {
namespace {

/// Enough of it to tell whether it fits the clipboard.
std::string standard_input() {
  std::string bytes(wire::kClipboardBytes + 1, '\0');
  std::cin.read(bytes.data(), std::ssize(bytes));
  bytes.resize(std::cin.gcount());
  return bytes;
}

}  // namespace

void clipboard(const ClipboardOptions& options, const std::string& display) {
  Control control(display);
  if (options.text || options.from_input)
    return control.copy(
        std::array{ClipboardItem{options.type, options.text ? *options.text : standard_input()}});
  if (options.lists_types) {
    for (const std::string& type : control.paste_types()) print_line(printable(type));
    return;
  }
  const std::string bytes = control.paste(options.type).value_or("");
  if (isatty(STDOUT_FILENO) == 0) return print_bytes(std::as_bytes(std::span(bytes)));
  std::istringstream lines(bytes);
  for (std::string line; std::getline(lines, line);) print_line(printable(line));
}

}  // namespace trapeze::cli
