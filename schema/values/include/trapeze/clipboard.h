#pragma once

#include <string>

namespace trapeze {

/// The MIME type of text on the clipboard.
inline constexpr const char* kPlainText = "text/plain;charset=utf-8";

/// One form of what is copied. A picture might be offered as `image/png` and as `image/svg+xml`.
struct ClipboardItem {
  std::string type;  ///< A MIME type.
  std::string bytes;
};

}  // namespace trapeze
