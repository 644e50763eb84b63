#pragma once

#include <cstdint>
#include <string>

// X11's symbols for keys, which VNC uses too.

namespace trapeze::input {

/// The key's name in an `Event`; empty if it has none.
std::string key_of_keysym(std::uint32_t keysym);
/// The same from X11's spelling, such as `Page_Down`, in any case.
std::string key_of_x11_name(const std::string& name);
/// What the key types; empty if that is nothing, or a control character.
std::string text_of_keysym(std::uint32_t keysym);

}  // namespace trapeze::input
