#pragma once

#include <SDL.h>

#include <memory>

#include "screen/window.h"

namespace trapeze::daemon {

using SdlSurface = std::unique_ptr<SDL_Surface, void (*)(SDL_Surface*)>;

/// A copy with straight alpha, as SDL wants icons and cursors.
SdlSurface to_sdl(const Image& image);

/// The shape of the desktop's pointer over the daemon's windows. For the main thread.
class DesktopCursor {
 public:
  void set(std::shared_ptr<const Cursor> cursor);

 private:
  std::shared_ptr<const Cursor> shown_ = std::make_shared<Cursor>();
  std::unique_ptr<SDL_Cursor, void (*)(SDL_Cursor*)> native_{nullptr, SDL_FreeCursor};
};

}  // namespace trapeze::daemon
