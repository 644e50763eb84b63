#pragma once

#include <string>
#include <string_view>

namespace trapeze::svg {

struct Decoded {
  std::string text;  ///< In UTF-8, with no byte-order mark.
  /// The line of the first byte that is not UTF-8, if the text was taken for Windows-1252 because
  /// of it; else zero.
  std::size_t guessed_at = 0;
};

/// Decodes an XML file. What its bytes show counts for more than what it declares, since editors
/// save in another encoding and leave the declaration. Throws an `Error` that starts with `name`.
Decoded decode_xml(std::string bytes, std::string_view name);

}  // namespace trapeze::svg
