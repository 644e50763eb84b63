#pragma once

#include <trapeze/error.h>
#include <trapeze/text.h>

#include <string>

namespace trapeze::test {

/// That very family. Throws if it is not installed, so that no test runs on a substitute.
inline Font installed(const std::string& family, double size = 16, const FontStyle& style = {}) {
  Font font(family, size, style);
  if (font.typeface().family() != family) throw Error("the tests need the font " + family);
  return font;
}

}  // namespace trapeze::test
