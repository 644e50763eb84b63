#pragma once

#include <trapeze/error.h>

#include <png.h>

#include <array>
#include <csetjmp>
#include <cstdio>
#include <string>

namespace trapeze {

/// Turns libpng's errors, which leave by `longjmp`, into exceptions.
class PngTrap {
 public:
  /// `context` opens the message of each `Error`.
  explicit PngTrap(const char* context) : context_(context) {}

  /// The handlers to give libpng, with this trap as their pointer.
  [[noreturn]] static void on_error(png_structp png, png_const_charp message) {
    auto& cause = static_cast<PngTrap*>(png_get_error_ptr(png))->cause_;
    std::snprintf(cause.data(), cause.size(), "%s", message);
    png_longjmp(png, 1);
  }
  static void on_warning(png_structp /*png*/, png_const_charp /*message*/) {}

  /// Runs calls into libpng. The jump skips destructors, so `calls` may hold nothing that has one.
  template <typename Calls>
  void run(png_structp png, const Calls& calls) {
    if (setjmp(png_jmpbuf(png)) != 0)
      throw Error(ErrorKind::file, std::string(context_) + ": " + cause_.data());
    calls();
  }

 private:
  const char* context_;
  std::array<char, 256> cause_{};
};

}  // namespace trapeze
