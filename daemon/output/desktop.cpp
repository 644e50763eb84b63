#include "output/desktop.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <wayland-client.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <span>
#include <sstream>
#include <utility>

#include "output/gl_presenter.h"
#include "output/plain_presenter.h"
#include "output/sdl_clipboard.h"
#include "output/x11.h"

namespace trapeze::daemon {
namespace {

[[noreturn]] void throw_no_desktop(std::string_view cause) {
  throw Error(fmt::format("cannot open a window: {}; --headless needs none", cause));
}

bool is_any_key_down() {
  int count = 0;
  const Uint8* keys = SDL_GetKeyboardState(&count);
  return std::ranges::any_of(std::span(keys, count), std::identity());
}

}  // namespace

Desktop::Video::Video() {
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  SDL_SetHint(SDL_HINT_QUIT_ON_LAST_WINDOW_CLOSE, "0");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  SDL_SetHint(SDL_HINT_IME_SUPPORT_EXTENDED_TEXT, "1");
  // The seat makes a pointer of a finger itself, for the windows that take no touch.
  SDL_SetHint(SDL_HINT_TOUCH_MOUSE_EVENTS, "0");
  SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
  // Left alone, SDL falls back to drivers that show nothing.
  const char* chosen = std::getenv("SDL_VIDEODRIVER");
  std::istringstream drivers(chosen != nullptr && *chosen != '\0' ? chosen : "x11,wayland");
  std::string cause;
  for (std::string driver; std::getline(drivers, driver, ',');) {
    if (SDL_strcasecmp(driver.c_str(), "wayland") == 0 && wayland::would_crash_sdl()) {
      cause = "the Wayland desktop has no seat, which SDL needs before its version 2.28";
      continue;
    }
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, driver.c_str(), SDL_HINT_OVERRIDE);
    if (SDL_Init(SDL_INIT_VIDEO) == 0) return;
    cause += (cause.empty() ? "" : ", ") + std::string(SDL_GetError());
  }
  throw_no_desktop(cause);
}

Desktop::Desktop(bool may_draw_on_gl) : woken_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
  if (!woken_) wire::throw_errno(ErrorKind::quota, "cannot make a descriptor");
  x11::outlive_windows();
  // SDL tells these things only of a window.
  const SdlWindow probe = open_window("", {}, {120, 120}, SDL_WINDOW_HIDDEN);
  if (!probe) throw_no_desktop(SDL_GetError());
  wayland_ = wayland::display_of(probe.get());
  descriptor_ = wayland_ != nullptr ? wl_display_get_fd(wayland_) : x11::descriptor_of(probe.get());
  density_ = density_of(probe.get());
  if (wayland_ != nullptr) keyboard_watch_ = wayland::watch_keyboard(wayland_);
  clipboard_ = x11::make_clipboard();
  if (!clipboard_) clipboard_ = make_sdl_clipboard(*this);
  try {
    gl_.emplace(may_draw_on_gl);
  } catch (const Error& error) {
    lack_of_gl_ = error.what();
  }
}

std::unique_ptr<compositor::GlContext> Desktop::make_drawing_context() const {
  if (!gl_) throw Error(*lack_of_gl_);
  return gl_->make_drawing_context();
}

Size Desktop::size() const {
  SDL_Rect bounds{};
  if (SDL_GetDisplayBounds(0, &bounds) != 0) throw_no_desktop(SDL_GetError());
  return scaled({bounds.w, bounds.h}, density_);
}

std::vector<Box> Desktop::monitors() const {
  std::vector<Box> all;
  for (int i = 0; i < SDL_GetNumVideoDisplays(); ++i) {
    SDL_Rect bounds{};
    if (SDL_GetDisplayBounds(i, &bounds) == 0)
      all.push_back(Box::of(scaled({bounds.w, bounds.h}, density_), {bounds.x, bounds.y}));
  }
  return all;
}

// SDL's own wait polls each millisecond while there is no window, and is woken by way of the
// desktop, which would put a dead or frozen one in the way of every client.
void Desktop::take_events(std::optional<Clock::time_point> deadline,
                          const std::function<void(const SDL_Event&)>& handle) {
  std::unique_lock lock(mutex_);
  const auto posted = std::exchange(posted_, {});
  lock.unlock();
  for (const auto& work : posted) work();

  bool handled = false;
  for (SDL_Event event{}; SDL_PollEvent(&event) != 0; handled = true) handle(event);
  if (handled) return;

  if (wayland_ != nullptr) {
    wl_display_flush(wayland_);
    // Here it is SDL that repeats a key, whenever it is polled.
    const Clock::time_point soon = Clock::now() + std::chrono::milliseconds(10);
    if (is_any_key_down()) deadline = std::min(deadline.value_or(soon), soon);
  }
  int patience = -1;
  if (deadline) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(*deadline - Clock::now());
    patience = static_cast<int>(std::max<std::int64_t>(left.count(), 0));
  }
  std::array<pollfd, 2> watched{{{descriptor_, POLLIN}, {woken_.get(), POLLIN}}};
  poll(watched.data(), watched.size(), patience);
  eventfd_t wakes = 0;
  eventfd_read(woken_.get(), &wakes);
}

void Desktop::post(std::function<void()> work) {
  const std::lock_guard lock(mutex_);
  posted_.push_back(std::move(work));
  wake();
}

void Desktop::wake() const {
  eventfd_write(woken_.get(), 1);
}

DesktopWindow::DesktopWindow(const Desktop& desktop, const std::string& title,
                             std::optional<Offset> position, Size size, Uint32 flags)
    : density_(desktop.density()),
      window_(open_window(title.c_str(), position, scaled(size, 1 / density_),
                          flags | (desktop.gl_ ? SDL_WINDOW_OPENGL : 0))) {
  if (!window_) throw_no_desktop(SDL_GetError());
  if (desktop.gl_) {
    presenter_ = make_gl_presenter(*desktop.gl_, get());
  } else {
    presenter_ =
        wayland::is_desktop() ? wayland::make_presenter(get()) : make_plain_presenter(get());
  }
}

void DesktopWindow::set_size(Size size) {
  const Size units = scaled(size, 1 / density_);
  SDL_SetWindowSize(get(), units.width, units.height);
}

void DesktopWindow::set_least_size(Size size) {
  const Size units = scaled(size, 1 / density_);
  SDL_SetWindowMinimumSize(get(), units.width, units.height);
}

void DesktopWindow::set_caret(const Box& caret) {
  if (std::exchange(caret_, caret) == caret || caret.height() == 0) return;
  const Size corner = scaled({caret.left, caret.top}, 1 / density_);
  const Size size = scaled(caret.size(), 1 / density_);
  SDL_Rect rect{corner.width, corner.height, size.width, size.height};
  SDL_SetTextInputRect(&rect);
}

void DesktopWindow::follow_density(Size size) {
  // A small window's rounded pixels tell its density only roughly.
  const double now = density_of(get());
  if (std::abs(now - density_) * size.width <= 2 * density_) return;
  density_ = now;
  set_size(size);
}

bool DesktopWindow::is_destroyed_by(const SDL_Event& event) const {
  return x11::destroys(event, get());
}

}  // namespace trapeze::daemon
