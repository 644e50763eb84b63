#pragma once

#include <memory>

#include "clipboard.h"

namespace trapeze::daemon {

class Desktop;

/// Joined to the desktop's through SDL, which knows only text. Other types stay inside the daemon.
std::unique_ptr<Clipboard> make_sdl_clipboard(Desktop& desktop);

}  // namespace trapeze::daemon
