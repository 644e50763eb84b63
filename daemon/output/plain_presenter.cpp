#include "output/plain_presenter.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include "screen/screen.h"

namespace trapeze::daemon {
namespace {

class SurfacePresenter final : public PlainPresenter {
 public:
  explicit SurfacePresenter(SDL_Window* window) : window_(window) {
    // Left alone, SDL would try to make the surface out of OpenGL.
    SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    if (SDL_GetWindowSurface(window) == nullptr) {
      throw Error(fmt::format("cannot show a window without OpenGL: {}", SDL_GetError()));
    }
  }

  // SDL makes a new surface whenever the window's size changes.
  void show(bool /*wait_for_monitor*/) override {
    SDL_Surface* surface = SDL_GetWindowSurface(window_);
    if (surface == nullptr) return;
    copy_to(*surface);
    SDL_UpdateWindowSurface(window_);
  }

 private:
  SDL_Window* window_;
};

}  // namespace

void PlainPresenter::take(compositor::Backend& backend, const compositor::PixelBuffer& picture,
                          std::span<const Box> changed) {
  if (picture.size() != copy_.size()) copy_ = Image(picture.size(), Format::xrgb32);
  for (const Box& box : changed)
    backend.read(picture, box.origin(), copy_.mutable_view().part(box));
}

void PlainPresenter::copy_to(SDL_Surface& surface) const {
  const Size size{surface.w, surface.h};
  if (size != copy_.size()) {
    const Premultiplied color = Screen::kBackground;
    SDL_FillRect(&surface, nullptr,
                 SDL_MapRGB(surface.format, color.red(), color.green(), color.blue()));
  }
  const Box both = intersection(Box::of(size), Box::of(copy_.size()));
  SDL_ConvertPixels(both.width(), both.height(), SDL_PIXELFORMAT_ARGB8888, copy_.view().data,
                    static_cast<int>(copy_.view().stride), surface.format->format, surface.pixels,
                    surface.pitch);
}

std::unique_ptr<Presenter> make_plain_presenter(SDL_Window* window) {
  return std::make_unique<SurfacePresenter>(window);
}

}  // namespace trapeze::daemon
