#pragma once

#include "clientlib/svg/render.h"
#include "support/temporary_folder.h"

// Drawings in the fonts of `make_fonts.py`, whose letters are squares of one em.

namespace trapeze::test {

/// A rule that embeds one of those files.
inline std::string font_face(const std::string& family, const std::string& file,
                             const std::string& descriptors = "") {
  std::string url;
  for (const unsigned char byte : read_file(TEST_FONTS "/" + file))
    url += fmt::format("%{:02X}", byte);
  return fmt::format("@font-face{{font-family:{};src:url(data:font/ttf,{});{}}}", family, url,
                     descriptors);
}

/// HTML in a `foreignObject`, in letters of 10 pixels.
inline std::string label(const std::string& html,
                         const std::string& box = "width='40' height='40'") {
  return fmt::format(
      "<foreignObject {} style='font:10px Blocks'><div "
      "xmlns='http://www.w3.org/1999/xhtml'>{}</div></foreignObject>",
      box, html);
}

inline std::string with_blocks(const std::string& body) {
  return "<style>" + font_face("Blocks", "blocks.woff2") + "</style>" + body;
}

}  // namespace trapeze::test
