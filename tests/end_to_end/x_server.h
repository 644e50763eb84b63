#pragma once

#include <trapeze/image.h>

#include <string>

#include "support/process.h"

namespace trapeze::test {

/// A private Xvfb.
class XServer {
 public:
  explicit XServer(Size size);

  /// For programs that are to use it.
  const Environment& environment() const { return environment_; }

  Process& process() { return xvfb_; }

  /// What the server itself holds for a window with this title, or for the whole screen.
  Image dump(const std::string& title = {}) const;
  /// Runs `xdotool` with these words, and returns its output. Throws if it fails.
  std::string xdotool(const std::string& words) const;

 private:
  Process xvfb_;
  Environment environment_;
};

}  // namespace trapeze::test
