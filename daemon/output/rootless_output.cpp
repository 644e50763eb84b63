#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "log.h"
#include "output/cursors.h"
#include "output/native_window.h"
#include "output/output.h"
#include "output/sdl_input.h"
#include "output/x11.h"

namespace trapeze::daemon {
namespace {

class RootlessOutput final : public Output {
 public:
  RootlessOutput(Desktop& desktop, Screen& screen, int refresh_hz)
      : Output(screen, refresh_hz), desktop_(desktop) {
    follow_monitors();
  }

  std::string_view name() const override { return "rootless"; }
  Clipboard& clipboard() override { return desktop_.clipboard(); }

 private:
  /// A popup that is drawn inside the native window of `host`.
  struct Inset {
    WindowId id;
    WindowId host;
    Box box;
  };

  void sleep(std::optional<Clock::time_point> deadline) override {
    desktop_.take_events(deadline, [&](const SDL_Event& event) { handle(event); });
  }

  void wake() override { desktop_.wake(); }

  void follow_monitors() {
    const auto bounds_for = [insets = has_insets_,
                             monitors = desktop_.monitors()](const Box& content) {
      const auto shared_pixels = [&](const Box& monitor) {
        const Box both = intersection(monitor, content);
        return std::int64_t{both.width()} * both.height();
      };
      return insets ? content : std::ranges::max(monitors, {}, shared_pixels);
    };
    if (desktop_.monitors().empty()) return;
    const Size size = desktop_.size();
    screen().arrange([&](WindowStack& stack) {
      stack.set_popup_bounds(bounds_for);
      stack.set_screen(size, stack.scale());
    });
  }

  void draw() override {
    // Opening a window takes the desktop a while, and a client may be waiting for the look to end.
    std::vector<WindowSnapshot> newcomers;
    screen().look([&](std::span<WindowSnapshot> snapshots) { newcomers = follow(snapshots); });
    for (const WindowSnapshot& snapshot : newcomers) {
      attempt(snapshot.id, [&] {
        natives_.try_emplace(snapshot.id, desktop_, snapshot, native_of(snapshot.parent_id));
      });
    }
    if (!newcomers.empty())
      screen().look([&](std::span<WindowSnapshot> snapshots) { follow(snapshots); });
    for (auto next = natives_.begin(); next != natives_.end();) {
      auto& entry = *next++;
      attempt(entry.first, [&] { entry.second.show(); });
    }

    const Screen::Feedback feedback = screen().feedback();
    cursor_.set(feedback.cursor);
    if (NativeWindow* focus = native_of(feedback.focus)) focus->window().set_caret(feedback.caret);
  }

  /// Returns the windows that have no native window yet.
  std::vector<WindowSnapshot> follow(std::span<WindowSnapshot> snapshots) {
    std::erase_if(natives_, [&](const auto& native) {
      return std::ranges::find(snapshots, native.first, &WindowSnapshot::id) == snapshots.end();
    });
    insets_.clear();
    std::vector<WindowSnapshot> newcomers;
    for (WindowSnapshot& snapshot : snapshots) {
      if (has_insets_ && snapshot.is_anchored()) continue;
      if (NativeWindow* native = native_of(snapshot.id)) {
        attempt(snapshot.id, [&] {
          native->follow(screen().backend(), snapshot, popups_inside(snapshot, snapshots));
        });
      } else {
        newcomers.push_back(snapshot);
      }
    }
    return newcomers;
  }

  std::vector<const WindowSnapshot*> popups_inside(const WindowSnapshot& host,
                                                   std::span<const WindowSnapshot> snapshots) {
    std::vector<const WindowSnapshot*> popups;
    for (const WindowSnapshot& other : snapshots) {
      const bool is_own = other.parent_id == host.id ||
                          std::ranges::count(popups, other.parent_id, &WindowSnapshot::id) > 0;
      if (!has_insets_ || !other.is_anchored() || !is_own) continue;
      popups.push_back(&other);
      if (other.role == WindowRole::popup)
        insets_.push_back({other.id, host.id, other.content.moved(-host.content.origin())});
    }
    return popups;
  }

  NativeWindow* native_of(WindowId id) {
    const auto found = natives_.find(id);
    return found != natives_.end() ? &found->second : nullptr;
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
    screen().arrange(
        id, [](WindowStack& stack, Window& window) { stack.close(window, Closer::display); });
  }

  void handle(const SDL_Event& event) {
    if (event.type == SDL_DISPLAYEVENT) return follow_monitors();
    if (x11::is_any_press(event) && SDL_GetMouseFocus() == nullptr)
      return screen().arrange([](WindowStack& stack) { stack.dismiss_popups(nullptr); });

    std::optional<SdlInput> input = translator_.translate(event);
    for (auto& [id, native] : natives_) {
      if (native.window().is_destroyed_by(event)) return abandon(id);
      if (input && input->window == native.sdl_id()) {
        input->event.position = native.window().in_pixels(input->event.position);
        return pass_on(std::move(input->event), id);
      }
      if (event.type != SDL_WINDOWEVENT || event.window.windowID != native.sdl_id()) continue;
      screen().arrange(id, std::bind_front(&NativeWindow::report, &native, event.window));
      const bool gains = event.window.event == SDL_WINDOWEVENT_FOCUS_GAINED;
      if (!native.is_anchored() && (gains || event.window.event == SDL_WINDOWEVENT_FOCUS_LOST))
        screen().set_host_focus(gains);
    }
  }

  void pass_on(Event input, WindowId host) {
    // With no window manager, keys come with no word of the focus.
    if (input.kind == Event::Kind::key_down) screen().set_host_focus(true);
    if (input.kind == Event::Kind::pointer_leave && has_insets_) host = WindowId::none;

    const Box pixel =
        Box::of({1, 1}, {static_cast<int>(input.position.x), static_cast<int>(input.position.y)});
    const bool has_position =
        (input.kind <= Event::Kind::wheel && input.kind != Event::Kind::pointer_leave) ||
        input.kind >= Event::Kind::touch_down;
    const auto inset = std::find_if(insets_.rbegin(), insets_.rend(), [&](const Inset& popup) {
      return has_position && popup.host == host &&
             (pressed_in_ ? popup.id == pressed_in_ : popup.box.contains(pixel));
    });
    const WindowId target = inset != insets_.rend() ? inset->id : host;
    if (target != host)
      input.position = input.position - Point{1.0 * inset->box.left, 1.0 * inset->box.top};
    if (input.kind == Event::Kind::button_down) pressed_in_ = target;
    if (input.kind == Event::Kind::button_up) pressed_in_.reset();
    screen().input(input, target);
  }

  Desktop& desktop_;
  // On Wayland, SDL 2 can put a popup only at the pointer. So there each stays inside its toplevel.
  const bool has_insets_ = wayland::is_desktop();
  std::vector<Inset> insets_;
  std::optional<WindowId> pressed_in_;
  std::map<WindowId, NativeWindow> natives_;
  InputTranslator translator_;
  DesktopCursor cursor_;
};

}  // namespace

std::unique_ptr<Output> make_rootless_output(Desktop& desktop, Screen& screen, int refresh_hz) {
  return std::make_unique<RootlessOutput>(desktop, screen, refresh_hz);
}

}  // namespace trapeze::daemon
