#include "output/x11.h"

#include <SDL_syswm.h>

#include <string>
#include <string_view>

#include "log.h"

namespace trapeze::daemon::x11 {

void outlive_windows() {
  if (std::string_view(SDL_GetCurrentVideoDriver()) != "x11") return;
  XSetErrorHandler([](Display* /*display*/, XErrorEvent* error) {
    log::debug("the X server sent error " + std::to_string(error->error_code));
    return 0;
  });
  SDL_EventState(SDL_SYSWMEVENT, SDL_ENABLE);
}

void wait_for_server(SDL_Window* window) {
  SDL_SysWMinfo native{};
  SDL_VERSION(&native.version);
  if (SDL_GetWindowWMInfo(window, &native) == SDL_TRUE && native.subsystem == SDL_SYSWM_X11) {
    XSync(native.info.x11.display, False);
  }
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
