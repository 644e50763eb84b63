#include <trapeze/error.h>

#include <map>
#include <utility>

#include "log.h"
#include "output/desktop.h"
#include "output/output.h"
#include "output/sdl_input.h"

namespace trapeze::daemon {
namespace {

SDL_SystemCursor cursor_for(Sides grip) {
  const bool across = grip.left || grip.right;
  const bool down = grip.top || grip.bottom;
  if (across && down) {
    return grip.left == grip.top ? SDL_SYSTEM_CURSOR_SIZENWSE : SDL_SYSTEM_CURSOR_SIZENESW;
  }
  if (across) return SDL_SYSTEM_CURSOR_SIZEWE;
  return down ? SDL_SYSTEM_CURSOR_SIZENS : SDL_SYSTEM_CURSOR_ARROW;
}

class DesktopOutput final : public Output {
 public:
  DesktopOutput(const Desktop& desktop, Screen& screen, int refresh_hz)
      : Output(screen, refresh_hz),
        desktop_(desktop),
        window_(desktop, "Trapeze", Offset{SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED},
                screen.size(), 0) {
    // A screen that OpenGL cannot hold is an error before anyone connects.
    show_changes();
  }

  std::string_view name() const override { return "desktop"; }

 private:
  void sleep(std::optional<Clock::time_point> deadline) override {
    desktop_.take_events(deadline, [&](const SDL_Event& event) { handle(event); });
  }

  void wake() override { desktop_.wake(); }

  // A client may have taken the video memory that a refresh needs. The damage waits for the next.
  void draw() override {
    try {
      show_changes();
      starved_ = false;
    } catch (const Error& error) {
      if (!std::exchange(starved_, true)) log::warning(std::string("screen: ") + error.what());
      refresh();
    }
  }

  void show_changes() {
    screen().look([&](const compositor::PixelBuffer& picture, std::span<const Box> changed) {
      window_.presenter().take(screen().backend(), picture, changed);
      stale_ |= !changed.empty();
    });
    if (std::exchange(stale_, false)) window_.presenter().show(true);
  }

  void handle(const SDL_Event& event) {
    const auto happened = [&](SDL_WindowEventID what) {
      return event.type == SDL_WINDOWEVENT && event.window.event == what;
    };
    if (auto input = translate(event)) {
      input->event.position = window_.in_pixels(input->event.position);
      screen().input(input->event, WindowId::none);
      point_with(cursor_for(screen().grip()));
    } else if (happened(SDL_WINDOWEVENT_EXPOSED) || happened(SDL_WINDOWEVENT_SIZE_CHANGED)) {
      window_.follow_density(screen().size());
      stale_ = true;
      refresh();
    } else if (happened(SDL_WINDOWEVENT_CLOSE) || window_.is_destroyed_by(event)) {
      stop();
    }
  }

  // SDL frees its cursors when it quits.
  void point_with(SDL_SystemCursor shape) {
    if (std::exchange(cursor_, shape) == shape) return;
    SDL_Cursor*& cursor = cursors_[shape];
    if (cursor == nullptr) cursor = SDL_CreateSystemCursor(shape);
    SDL_SetCursor(cursor);
  }

  const Desktop& desktop_;
  DesktopWindow window_;
  bool stale_ = false;    // Whether the desktop lacks some of the picture.
  bool starved_ = false;  // Whether the last refresh failed.
  SDL_SystemCursor cursor_ = SDL_SYSTEM_CURSOR_ARROW;
  std::map<SDL_SystemCursor, SDL_Cursor*> cursors_;
};

}  // namespace

std::unique_ptr<Output> make_desktop_output(const Desktop& desktop, Screen& screen,
                                            int refresh_hz) {
  return std::make_unique<DesktopOutput>(desktop, screen, refresh_hz);
}

}  // namespace trapeze::daemon
