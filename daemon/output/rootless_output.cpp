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
class NativeWindow {
 public:
  NativeWindow(const Desktop& desktop, const WindowSnapshot& snapshot)
      : window_(desktop, snapshot.style->title, snapshot.content.origin(), snapshot.content.size(),
                (snapshot.style->title.empty() ? SDL_WINDOW_BORDERLESS : 0) |
                    (snapshot.style->resizable ? SDL_WINDOW_RESIZABLE : 0)),
        content_(snapshot.content) {}

  Uint32 sdl_id() const { return SDL_GetWindowID(window_.get()); }

  Point in_pixels(Point position) const { return window_.in_pixels(position); }

  /// Makes the desktop's window like `snapshot`, and takes the pixels that have changed.
  void follow(compositor::Backend& backend, WindowSnapshot& snapshot) {
    SDL_Window* window = window_.get();
    const Box old = std::exchange(content_, snapshot.content);
    if (content_.size() != old.size() && Clock::now() >= caught_up_) {
      window_.set_size(content_.size());
    }
    if (content_.origin() != old.origin())
      SDL_SetWindowPosition(window, content_.left, content_.top);
    if (style_ != snapshot.style) restyle(snapshot.style);
    if (snapshot.focused && !focused_) SDL_RaiseWindow(window);
    focused_ = snapshot.focused;

    // The desktop does not blend its windows, so a translucent one lies over the background.
    if (!opaque_ || opaque_->size() != content_.size()) {
      opaque_ = backend.create_buffer(content_.size(), Format::xrgb32);
      snapshot.damage.add(opaque_->bounds());
    }
    const std::vector<Box> changed = snapshot.damage.take();
    for (const Box& box : changed) {
      compositor::fill(backend, *opaque_, box, Screen::kBackground);
      compositor::blit(backend, *opaque_, box, Operator::over, *snapshot.frame, {});
    }
    window_.presenter().take(backend, *opaque_, changed);
    stale_ |= !changed.empty();
  }

  // Waiting for the monitor once for each window would divide the rate among them.
  void show() {
    if (std::exchange(stale_, false)) window_.presenter().show(false);
  }

  /// Makes `window` like the desktop's, after what happened to that.
  void report(const SDL_WindowEvent& event, WindowStack& stack, Window& window) {
    switch (event.event) {
      case SDL_WINDOWEVENT_SIZE_CHANGED:
        window_.follow_density(content_.size());
        [[fallthrough]];
      case SDL_WINDOWEVENT_EXPOSED:
        stale_ = true;
        return;
      case SDL_WINDOWEVENT_MOVED:
        content_ = Box::of(content_.size(), {event.data1, event.data2});
        return stack.move(window, content_.origin());
      case SDL_WINDOWEVENT_RESIZED:
        stale_ = true;
        caught_up_ = Clock::now() + kCatchingUp;
        if (window.style->resizable)
          WindowStack::ask_for_size(window, window_.in_pixels(Size{event.data1, event.data2}), {});
        return;
      case SDL_WINDOWEVENT_FOCUS_GAINED:
        focused_ = true;
        return stack.activate(window);
      case SDL_WINDOWEVENT_FOCUS_LOST:
        focused_ = false;
        return stack.deactivate(window);
      case SDL_WINDOWEVENT_CLOSE:
        return stack.ask_to_close(window, Clock::now());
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
    window_.set_least_size({std::clamp(style_->least_size.width, 1, content_.width()),
                            std::clamp(style_->least_size.height, 1, content_.height())});
  }

  DesktopWindow window_;
  std::unique_ptr<compositor::PixelBuffer> opaque_;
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
    screen.set_size(desktop.size());
  }

  std::string_view name() const override { return "rootless"; }

 private:
  void sleep(std::optional<Clock::time_point> deadline) override {
    desktop_.take_events(deadline, [&](const SDL_Event& event) { handle(event); });
  }

  void wake() override { desktop_.wake(); }

  void draw() override {
    // Opening a window takes the desktop a while, and a client may be waiting for the look to end.
    std::vector<WindowSnapshot> newcomers;
    screen().look([&](std::span<WindowSnapshot> snapshots) { newcomers = follow(snapshots); });
    for (const WindowSnapshot& snapshot : newcomers) {
      attempt(snapshot.id, [&] { natives_.try_emplace(snapshot.id, desktop_, snapshot); });
    }
    if (!newcomers.empty())
      screen().look([&](std::span<WindowSnapshot> snapshots) { follow(snapshots); });
    for (auto next = natives_.begin(); next != natives_.end();) {
      auto& entry = *next++;
      attempt(entry.first, [&] { entry.second.show(); });
    }
  }

  /// Returns the windows that have no native window yet.
  std::vector<WindowSnapshot> follow(std::span<WindowSnapshot> snapshots) {
    std::erase_if(natives_, [&](const auto& native) {
      return std::ranges::find(snapshots, native.first, &WindowSnapshot::id) == snapshots.end();
    });
    std::vector<WindowSnapshot> newcomers;
    for (WindowSnapshot& snapshot : snapshots) {
      if (const auto native = natives_.find(snapshot.id); native != natives_.end()) {
        attempt(snapshot.id, [&] { native->second.follow(screen().backend(), snapshot); });
      } else {
        newcomers.push_back(snapshot);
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
    natives_.erase(id);
    screen().arrange(id, [](WindowStack& stack, Window& window) { stack.close(window); });
  }

  void handle(const SDL_Event& event) {
    std::optional<SdlInput> input = translate(event);
    for (auto& [id, native] : natives_) {
      if (native.is_destroyed_by(event)) return abandon(id);
      if (input && input->window == native.sdl_id()) {
        input->event.position = native.in_pixels(input->event.position);
        screen().input(input->event, id);
      } else if (event.type == SDL_WINDOWEVENT && event.window.windowID == native.sdl_id()) {
        screen().arrange(id, std::bind_front(&NativeWindow::report, &native, event.window));
      }
    }
  }

  const Desktop& desktop_;
  std::map<WindowId, NativeWindow> natives_;
};

}  // namespace

std::unique_ptr<Output> make_rootless_output(const Desktop& desktop, Screen& screen,
                                             int refresh_hz) {
  return std::make_unique<RootlessOutput>(desktop, screen, refresh_hz);
}

}  // namespace trapeze::daemon
