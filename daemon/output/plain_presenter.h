#pragma once

#include <SDL.h>

#include <memory>

#include "output/presenter.h"

namespace trapeze::daemon {

/// Keeps its copy of the picture in main memory.
class PlainPresenter : public Presenter {
 public:
  void take(compositor::Backend& backend, const compositor::PixelBuffer& picture,
            std::span<const Box> changed) final;

 protected:
  /// Fills what the picture does not cover with the screen's background.
  void copy_to(SDL_Surface& surface) const;

 private:
  Image copy_;
};

/// Presents through SDL's window surface, which needs no OpenGL and never waits for the monitor.
std::unique_ptr<Presenter> make_plain_presenter(SDL_Window* window);

}  // namespace trapeze::daemon
