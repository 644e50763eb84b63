#include <trapeze/error.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "log.h"
#include "output/cursors.h"
#include "output/desktop.h"
#include "output/output.h"
#include "output/sdl_input.h"

namespace trapeze::daemon {
namespace {

/// For this long after the user closes the screen's window, the daemon ends with the last window
/// that was asked to confirm.
constexpr std::chrono::seconds kConfirmation{30};

class DesktopOutput final : public Output {
 public:
  DesktopOutput(Desktop& desktop, Screen& screen, int refresh_hz, Nesting nesting)
      : Output(screen, refresh_hz),
        desktop_(desktop),
        nesting_(nesting),
        size_(screen.size()),
        window_(desktop, "Trapeze", Offset{SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED}, size_,
                nesting == Nesting::fullscreen_kiosk ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0) {
    // A screen that OpenGL cannot hold is an error before anyone connects.
    show_changes();
  }

  std::string_view name() const override { return "desktop"; }
  Clipboard& clipboard() override { return desktop_.clipboard(); }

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
    const Screen::Feedback feedback = screen().feedback();
    cursor_.set(feedback.cursor);
    window_.set_caret(feedback.caret.moved(feedback.origin));
    if (Clock::now() < asked_until_ && !has_asked_windows()) stop();
  }

  void show_changes() {
    Size size;
    screen().look([&](const compositor::PixelBuffer& picture, std::span<const Box> changed) {
      window_.presenter().take(screen().backend(), picture, changed);
      stale_ |= !changed.empty();
      size = picture.size();
    });
    if (std::exchange(size_, size) != size) window_.set_size(size);
    if (std::exchange(stale_, false)) window_.presenter().show(true);
  }

  void handle(const SDL_Event& event) {
    const auto happened = [&](SDL_WindowEventID what) {
      return event.type == SDL_WINDOWEVENT && event.window.event == what;
    };
    if (std::optional<SdlInput> input = translator_.translate(event)) {
      pass_on(std::move(input->event));
    } else if (happened(SDL_WINDOWEVENT_EXPOSED) || happened(SDL_WINDOWEVENT_SIZE_CHANGED)) {
      window_.follow_density(size_);
      stale_ = true;
      refresh();
    } else if (happened(SDL_WINDOWEVENT_FOCUS_GAINED) || happened(SDL_WINDOWEVENT_FOCUS_LOST)) {
      screen().set_host_focus(happened(SDL_WINDOWEVENT_FOCUS_GAINED));
    } else if (happened(SDL_WINDOWEVENT_CLOSE) && nesting_ == Nesting::window) {
      ask_to_stop();
    } else if (window_.is_destroyed_by(event)) {
      stop();
    }
  }

  void pass_on(Event input) {
    input.position = window_.in_pixels(input.position);
    // With no window manager, keys come with no word of the focus.
    if (input.kind == Event::Kind::key_down) screen().set_host_focus(true);
    // The desktop takes Alt+F4, Alt+Tab and Alt+drag, so the right Control key stands in for Alt.
    const bool is_shortcut =
        input.kind == Event::Kind::button_down
            ? input.button == Button::left
            : input.kind == Event::Kind::key_down && (input.key == "f4" || input.key == "tab");
    if (is_shortcut && nesting_ == Nesting::window && translator_.keyboard().holds_right_control())
      input.modifiers = {.alt = true};
    screen().input(input, WindowId::none);
  }

  // A second request within five seconds closes those windows, as it does on their own title bars.
  void ask_to_stop() {
    asked_.clear();
    screen().arrange([&](WindowStack& stack) {
      for (auto& [id, window] : stack.windows()) {
        if (!window.shows() || !window.style->confirms_close) continue;
        asked_.push_back(id);
        stack.ask_to_close(window, Clock::now());
      }
    });
    asked_until_ = Clock::now() + kConfirmation;
    if (asked_.empty()) stop();
  }

  bool has_asked_windows() const {
    DisplayInfo info;
    screen().describe(info);
    return std::ranges::any_of(info.windows, [&](const WindowInfo& window) {
      return std::ranges::count(asked_, window.id) > 0;
    });
  }

  Desktop& desktop_;
  const Nesting nesting_;
  Size size_;  // Of the picture.
  DesktopWindow window_;
  InputTranslator translator_;
  DesktopCursor cursor_;
  std::vector<WindowId> asked_;
  Clock::time_point asked_until_;
  bool stale_ = false;    // Whether the desktop lacks some of the picture.
  bool starved_ = false;  // Whether the last refresh failed.
};

}  // namespace

std::unique_ptr<Output> make_desktop_output(Desktop& desktop, Screen& screen, int refresh_hz,
                                            Nesting nesting) {
  return std::make_unique<DesktopOutput>(desktop, screen, refresh_hz, nesting);
}

}  // namespace trapeze::daemon
