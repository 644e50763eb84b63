#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "log.h"
#include "output/desktop.h"
#include "output/output.h"
#include "output/sdl_input.h"

namespace trapeze::daemon {
namespace {

/// For this long after the user resizes a window, its frames are catching up, and their sizes are
/// no wish of the application's.
constexpr std::chrono::seconds kCatchingUp{1};

/// A window's counterpart on the desktop. Either may change first, and the other then follows.
class Twin {
 public:
  Twin(const Desktop& desktop, const Pane& pane)
      : window_(desktop, pane.style->title, pane.content.origin(), pane.content.size(),
                (pane.style->title.empty() ? SDL_WINDOW_BORDERLESS : 0) |
                    (pane.style->resizable ? SDL_WINDOW_RESIZABLE : 0)),
        content_(pane.content) {}

  Uint32 sdl_id() const { return SDL_GetWindowID(window_.get()); }

  /// Makes the desktop's window like `pane`, and takes the pixels that have changed.
  void follow(compositor::Backend& backend, Pane& pane) {
    SDL_Window* window = window_.get();
    const Box old = std::exchange(content_, pane.content);
    if (content_.size() != old.size() && Clock::now() >= caught_up_) {
      SDL_SetWindowSize(window, content_.width(), content_.height());
    }
    if (content_.origin() != old.origin())
      SDL_SetWindowPosition(window, content_.left, content_.top);
    if (style_ != pane.style) restyle(pane.style);
    if (pane.focused && !focused_) SDL_RaiseWindow(window);
    focused_ = pane.focused;

    // The desktop does not blend its windows, so a translucent one lies over the background.
    if (!opaque_ || opaque_->size() != content_.size()) {
      opaque_ = backend.create_pixmap(content_.size(), Format::xrgb32);
      pane.damage.add(opaque_->bounds());
    }
    const std::vector<Box> changed = pane.damage.take();
    for (const Box& box : changed) {
      compositor::fill(backend, *opaque_, box, Screen::kBackground);
      compositor::blit(backend, *opaque_, box, Operator::over, *pane.frame, {});
    }
    window_.presenter().take(backend, *opaque_, changed);
    stale_ |= !changed.empty();
  }

  // Waiting for the monitor once for each window would divide the rate among them.
  void show() {
    if (std::exchange(stale_, false)) window_.presenter().show(false);
  }

  /// Makes `window` like the desktop's, after what happened to that.
  void report(const SDL_WindowEvent& event, Desk& desk, Window& window) {
    switch (event.event) {
      case SDL_WINDOWEVENT_EXPOSED:
        stale_ = true;
        return;
      case SDL_WINDOWEVENT_MOVED:
        content_ = Box::of(content_.size(), {event.data1, event.data2});
        return desk.move(window, content_.origin());
      case SDL_WINDOWEVENT_RESIZED:
        stale_ = true;
        caught_up_ = Clock::now() + kCatchingUp;
        if (window.style->resizable) Desk::ask_for_size(window, {event.data1, event.data2}, {});
        return;
      case SDL_WINDOWEVENT_FOCUS_GAINED:
        focused_ = true;
        return desk.activate(window);
      case SDL_WINDOWEVENT_FOCUS_LOST:
        focused_ = false;
        return desk.deactivate(window);
      case SDL_WINDOWEVENT_CLOSE:
        return desk.ask_to_close(window, Clock::now());
      default:
        return;
    }
  }

  bool is_destroyed_by(const SDL_Event& event) const { return window_.is_destroyed_by(event); }

 private:
  void restyle(std::shared_ptr<const Style> style) {
    style_ = std::move(style);
    SDL_Window* window = window_.get();
    SDL_SetWindowTitle(window, style_->title.c_str());
    SDL_SetWindowBordered(window, style_->title.empty() ? SDL_FALSE : SDL_TRUE);
    SDL_SetWindowResizable(window, style_->resizable ? SDL_TRUE : SDL_FALSE);
    if (!style_->resizable) return;
    SDL_SetWindowMinimumSize(window, std::clamp(style_->least_size.width, 1, content_.width()),
                             std::clamp(style_->least_size.height, 1, content_.height()));
  }

  DesktopWindow window_;
  std::unique_ptr<compositor::Pixmap> opaque_;
  // As both sides last agreed.
  Box content_;
  std::shared_ptr<const Style> style_;
  bool focused_ = false;

  Clock::time_point caught_up_;
  bool stale_ = false;
};

class RootlessOutput final : public Output {
 public:
  RootlessOutput(const Desktop& desktop, Screen& screen, int refresh_hz)
      : Output(screen, refresh_hz), desktop_(desktop) {
    screen.set_size(Desktop::size());
  }

  std::string_view name() const override { return "rootless"; }

 private:
  void sleep(std::optional<Clock::time_point> deadline) override {
    Desktop::take_events(deadline, [&](const SDL_Event& event) { handle(event); });
  }

  void wake() override { Desktop::wake(); }

  void draw() override {
    // Opening a window takes the desktop a while, and a client may be waiting for the look to end.
    std::vector<Pane> newcomers;
    screen().look([&](std::span<Pane> panes) { newcomers = follow(panes); });
    for (const Pane& pane : newcomers) {
      attempt(pane.id, [&] { twins_.try_emplace(pane.id, desktop_, pane); });
    }
    if (!newcomers.empty()) screen().look([&](std::span<Pane> panes) { follow(panes); });
    for (auto& [id, twin] : twins_) twin.show();
  }

  /// Returns the windows that have no twin yet.
  std::vector<Pane> follow(std::span<Pane> panes) {
    std::erase_if(twins_, [&](const auto& twin) {
      return std::ranges::find(panes, twin.first, &Pane::id) == panes.end();
    });
    std::vector<Pane> newcomers;
    for (Pane& pane : panes) {
      if (const auto twin = twins_.find(pane.id); twin != twins_.end()) {
        attempt(pane.id, [&] { twin->second.follow(screen().backend(), pane); });
      } else {
        newcomers.push_back(pane);
      }
    }
    return newcomers;
  }

  /// A window that the desktop cannot show closes, and the others stay.
  template <typename Step>
  void attempt(WindowId id, const Step& step) {
    try {
      step();
    } catch (const std::exception& error) {
      log::warning(fmt::format("window {}: {}", static_cast<std::uint64_t>(id), error.what()));
      abandon(id);
    }
  }

  void abandon(WindowId id) {
    twins_.erase(id);
    screen().arrange(id, [](Desk& desk, Window& window) { desk.close(window); });
  }

  void handle(const SDL_Event& event) {
    const std::optional<SdlInput> input = translate(event);
    for (auto& [id, twin] : twins_) {
      if (twin.is_destroyed_by(event)) return abandon(id);
      if (input && input->window == twin.sdl_id()) {
        screen().input(input->event, id);
      } else if (event.type == SDL_WINDOWEVENT && event.window.windowID == twin.sdl_id()) {
        screen().arrange(id, std::bind_front(&Twin::report, &twin, event.window));
      }
    }
  }

  const Desktop& desktop_;
  std::map<WindowId, Twin> twins_;
};

}  // namespace

std::unique_ptr<Output> make_rootless_output(const Desktop& desktop, Screen& screen,
                                             int refresh_hz) {
  return std::make_unique<RootlessOutput>(desktop, screen, refresh_hz);
}

}  // namespace trapeze::daemon
