#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace trapeze::cli {

/// `text` with each byte that could steer a terminal, or that is not UTF-8, written as `\xNN`.
std::string printable(std::string_view text);

/// These write to standard output at once, and throw if that fails.
void print_bytes(std::span<const std::byte> bytes);
void print_line(std::string_view line);

/// Each of these writes one printable line to standard error, from any thread.
void print_warning(std::string_view message);
void print_error(std::string_view message);

/// The last line of standard error, while it lives and if that is a terminal. Messages appear
/// above it. One may exist at a time.
class ProgressBar {
 public:
  explicit ProgressBar(std::size_t steps);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// From any thread.
  void advance();

 private:
  void show() const;

  std::size_t steps_;
  std::size_t done_ = 0;
};

}  // namespace trapeze::cli
