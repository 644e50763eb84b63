#include "output/x11.h"

#include <SDL_syswm.h>
#include <X11/XKBlib.h>
#include <X11/Xatom.h>
#include <X11/extensions/XI2.h>
#include <X11/extensions/shape.h>

#include <climits>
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

::Window handle_of(SDL_Window* window) {
  SDL_SysWMinfo native{};
  SDL_VERSION(&native.version);
  SDL_GetWindowWMInfo(window, &native);
  return native.info.x11.window;
}

const XEvent* native_event(const SDL_Event& event) {
  const bool is_x11 = event.type == SDL_SYSWMEVENT && event.syswm.msg->subsystem == SDL_SYSWM_X11;
  return is_x11 ? &event.syswm.msg->msg.x11.event : nullptr;
}

Modifiers modifiers_in(unsigned state) {
  return {.shift = (state & ShiftMask) != 0,
          .control = (state & ControlMask) != 0,
          .alt = (state & Mod1Mask) != 0,
          .super = (state & Mod4Mask) != 0};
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
  const XEvent* native = native_event(event);
  return native != nullptr && native->type == DestroyNotify &&
         native->xdestroywindow.window == handle_of(window);
}

std::optional<HostKeys> keys_in(const SDL_Event& event) {
  const XEvent* native = native_event(event);
  switch (native != nullptr ? native->type : 0) {
    case KeyPress:
    case KeyRelease: {
      // An input method commits text with a made-up press of no key.
      const XKeyEvent& key = native->xkey;
      if (key.keycode == 0) return HostKeys{Modifiers{}};
      KeySym symbol = NoSymbol;
      unsigned consumed = 0;
      constexpr unsigned kGroupBits = 3 << 13;
      XkbLookupKeySym(key.display, static_cast<KeyCode>(key.keycode), key.state & kGroupBits,
                      &consumed, &symbol);
      constexpr unsigned kFirstKeycode = 8;
      return HostKeys{modifiers_in(key.state), key.keycode - kFirstKeycode,
                      static_cast<std::uint32_t>(symbol)};
    }
    case ButtonPress:
    case ButtonRelease:
      return HostKeys{modifiers_in(native->xbutton.state)};
    case MotionNotify:
      return HostKeys{modifiers_in(native->xmotion.state)};
    default:
      return std::nullopt;
  }
}

// SDL asks for these itself. To grab the pointer instead would let an application keep it.
bool is_any_press(const SDL_Event& event) {
  const XEvent* native = native_event(event);
  return native != nullptr && native->type == GenericEvent &&
         native->xgeneric.evtype == XI_RawButtonPress;
}

void set_class(SDL_Window* window, const std::string& name) {
  std::string text = name;
  XClassHint hint{text.data(), text.data()};
  if (::Display* display = display_of(window)) XSetClassHint(display, handle_of(window), &hint);
}

void set_input_region(SDL_Window* window, const std::vector<Box>* region) {
  ::Display* display = display_of(window);
  if (display == nullptr) return;
  if (region == nullptr)
    return XShapeCombineMask(display, handle_of(window), ShapeInput, 0, 0, None, ShapeSet);
  std::vector<XRectangle> parts;
  for (const Box& whole : *region) {
    const Box box = intersection(whole, {0, 0, SHRT_MAX, SHRT_MAX});
    parts.push_back({static_cast<short>(box.left), static_cast<short>(box.top),
                     static_cast<unsigned short>(box.width()),
                     static_cast<unsigned short>(box.height())});
  }
  XShapeCombineRectangles(display, handle_of(window), ShapeInput, 0, 0, parts.data(),
                          static_cast<int>(parts.size()), ShapeSet, Unsorted);
}

// EWMH gives this meaning to a time of 0.
void ask_for_no_focus(SDL_Window* window) {
  ::Display* display = display_of(window);
  if (display == nullptr) return;
  const long never = 0;
  XChangeProperty(display, handle_of(window), XInternAtom(display, "_NET_WM_USER_TIME", False),
                  XA_CARDINAL, 32, PropModeReplace, reinterpret_cast<const unsigned char*>(&never),
                  1);
}

void show_without_focus(SDL_Window* window) {
  ::Display* display = display_of(window);
  if (display == nullptr) return SDL_ShowWindow(window);
  XMapRaised(display, handle_of(window));
}

}  // namespace trapeze::daemon::x11
