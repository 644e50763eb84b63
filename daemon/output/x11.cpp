#include "output/x11.h"

#include <SDL_syswm.h>

#include <cstdlib>
#include <string>
#include <string_view>
#include <thread>

#include "log.h"

namespace trapeze::daemon::x11 {

namespace {

Display* display_of(SDL_Window* window) {
  SDL_SysWMinfo native{};
  SDL_VERSION(&native.version);
  const bool is_x11 =
      SDL_GetWindowWMInfo(window, &native) == SDL_TRUE && native.subsystem == SDL_SYSWM_X11;
  return is_x11 ? native.info.x11.display : nullptr;
}

}  // namespace

void outlive_windows() {
  if (std::string_view(SDL_GetCurrentVideoDriver()) != "x11") return;
  XSetErrorHandler([](Display* /*display*/, XErrorEvent* error) {
    log::debug("the X server sent error " + std::to_string(error->error_code));
    return 0;
  });
  // Xlib's own handler calls `exit` under the feet of other threads, and none may return. This one
  // leaves the supervisor time to end the daemon in good order.
  XSetIOErrorHandler([](Display* /*display*/) -> int {
    std::this_thread::sleep_for(std::chrono::seconds(4));
    std::_Exit(1);
  });
  SDL_EventState(SDL_SYSWMEVENT, SDL_ENABLE);
}

int descriptor_of(SDL_Window* window) {
  Display* display = display_of(window);
  return display != nullptr ? XConnectionNumber(display) : -1;
}

void wait_for_server(SDL_Window* window) {
  if (Display* display = display_of(window)) XSync(display, False);
}

bool destroys(const SDL_Event& event, SDL_Window* window) {
  if (event.type != SDL_SYSWMEVENT || event.syswm.msg->subsystem != SDL_SYSWM_X11) return false;
  const XEvent& happened = event.syswm.msg->msg.x11.event;
  SDL_SysWMinfo native{};
  SDL_VERSION(&native.version);
  return happened.type == DestroyNotify && SDL_GetWindowWMInfo(window, &native) == SDL_TRUE &&
         happened.xdestroywindow.window == native.info.x11.window;
}

}  // namespace trapeze::daemon::x11
