#include "output/wayland.h"

#include <trapeze/error.h>
#include <wire/descriptor.h>

#include <SDL_syswm.h>
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wayland-client.h>

#include <cstdlib>
#include <functional>
#include <string_view>

#include "output/plain_presenter.h"

namespace trapeze::daemon::wayland {
namespace {

template <typename T>
using Proxy = std::unique_ptr<T, void (*)(T*)>;

SDL_SysWMinfo native_of(SDL_Window* window) {
  SDL_SysWMinfo native{};
  SDL_VERSION(&native.version);
  SDL_GetWindowWMInfo(window, &native);
  return native;
}

/// Calls `visit` with the registry and the number of each global of that interface.
void find_globals(wl_display* display, wl_event_queue* queue, const wl_interface& wanted,
                  const std::function<void(wl_registry*, std::uint32_t)>& visit) {
  struct Search {
    std::string_view name;
    decltype(visit) found;
  } search{wanted.name, visit};
  static constexpr wl_registry_listener kListener{
      [](void* data, wl_registry* registry, std::uint32_t number, const char* interface,
         std::uint32_t /*version*/) {
        const auto& own = *static_cast<Search*>(data);
        if (interface == own.name) own.found(registry, number);
      },
      [](void* /*data*/, wl_registry* /*registry*/, std::uint32_t /*number*/) {}};
  const Proxy<wl_registry> registry(wl_display_get_registry(display), wl_registry_destroy);
  wl_proxy_set_queue(reinterpret_cast<wl_proxy*>(registry.get()), queue);
  wl_registry_add_listener(registry.get(), &kListener, &search);
  wl_display_roundtrip_queue(display, queue);
}

class SharedMemoryPresenter final : public PlainPresenter {
 public:
  explicit SharedMemoryPresenter(SDL_Window* window)
      : window_(window),
        display_(display_of(window)),
        queue_(wl_display_create_queue(display_), wl_event_queue_destroy) {
    find_globals(
        display_, queue_.get(), wl_shm_interface, [&](wl_registry* registry, std::uint32_t number) {
          shm_.reset(
              static_cast<wl_shm*>(wl_registry_bind(registry, number, &wl_shm_interface, 1)));
        });
    if (!shm_)
      throw Error(ErrorKind::unsupported, "cannot show a window: the desktop has no wl_shm");
  }

  // The desktop may read a buffer for as long as it shows, so each picture gets a new one.
  void show(bool /*wait_for_monitor*/) override {
    Size size;
    SDL_GetWindowSizeInPixels(window_, &size.width, &size.height);
    const int stride = 4 * size.width;
    const int bytes = stride * size.height;
    const wire::Descriptor memory(memfd_create("trapeze-window", MFD_CLOEXEC));
    void* pixels = ftruncate(memory.get(), bytes) == 0
                       ? mmap(nullptr, bytes, PROT_WRITE, MAP_SHARED, memory.get(), 0)
                       : MAP_FAILED;
    if (pixels == MAP_FAILED) wire::throw_errno(ErrorKind::quota, "cannot show a window");
    if (SDL_Surface* view = SDL_CreateRGBSurfaceWithFormatFrom(pixels, size.width, size.height, 32,
                                                               stride, SDL_PIXELFORMAT_XRGB8888)) {
      copy_to(*view);
      SDL_FreeSurface(view);
    }
    munmap(pixels, bytes);

    const Proxy<wl_shm_pool> pool(wl_shm_create_pool(shm_.get(), memory.get(), bytes),
                                  wl_shm_pool_destroy);
    Proxy<wl_buffer> buffer(wl_shm_pool_create_buffer(pool.get(), 0, size.width, size.height,
                                                      stride, WL_SHM_FORMAT_XRGB8888),
                            wl_buffer_destroy);
    wl_surface* surface = native_of(window_).info.wl.surface;
    wl_surface_attach(surface, buffer.get(), 0, 0);
    wl_surface_damage(surface, 0, 0, size.width, size.height);
    wl_surface_commit(surface);
    shown_ = std::move(buffer);
    wl_display_roundtrip_queue(display_, queue_.get());
  }

 private:
  SDL_Window* window_;
  wl_display* display_;
  Proxy<wl_event_queue> queue_;  // Its own, so that waiting runs none of SDL's handlers.
  Proxy<wl_shm> shm_{nullptr, wl_shm_destroy};
  Proxy<wl_buffer> shown_{nullptr, wl_buffer_destroy};
};

}  // namespace

bool would_crash_sdl() {
  SDL_version sdl;
  SDL_GetVersion(&sdl);
  // A connection by WAYLAND_SOCKET can be made only once.
  if (sdl.minor >= 28 || std::getenv("WAYLAND_SOCKET") != nullptr ||
      std::getenv("XDG_RUNTIME_DIR") == nullptr) {
    return false;
  }
  const Proxy<wl_display> display(wl_display_connect(nullptr), wl_display_disconnect);
  if (!display) return false;
  const Proxy<wl_event_queue> queue(wl_display_create_queue(display.get()), wl_event_queue_destroy);
  bool has_seat = false;
  find_globals(display.get(), queue.get(), wl_seat_interface,
               [&](wl_registry* /*registry*/, std::uint32_t /*number*/) { has_seat = true; });
  return !has_seat;
}

bool is_desktop() {
  return std::string_view(SDL_GetCurrentVideoDriver()) == "wayland";
}

// SDL 2.26 only hides a frame of libdecor's. That goes on getting the desktop's events, and hands
// them to the window's freed memory. The frame is the user data of the toplevel that is left.
void destroy_window(SDL_Window* window) {
  SDL_version sdl;
  SDL_GetVersion(&sdl);
  void* frame = nullptr;
  if (sdl.minor < 28 && is_desktop()) {
    SDL_HideWindow(window);
    const auto shell = native_of(window).info.wl;
    if (shell.xdg_toplevel != nullptr)
      frame = wl_proxy_get_user_data(reinterpret_cast<wl_proxy*>(shell.xdg_toplevel));
    // Without libdecor, it is SDL's own record of the window.
    if (frame == wl_surface_get_user_data(shell.surface)) frame = nullptr;
  }
  SDL_DestroyWindow(window);
  if (frame == nullptr) return;
  if (void* libdecor = dlopen("libdecor-0.so.0", RTLD_LAZY | RTLD_NOLOAD)) {
    reinterpret_cast<void (*)(void*)>(dlsym(libdecor, "libdecor_frame_unref"))(frame);
    dlclose(libdecor);
  }
}

wl_display* display_of(SDL_Window* window) {
  const SDL_SysWMinfo native = native_of(window);
  return native.subsystem == SDL_SYSWM_WAYLAND ? native.info.wl.display : nullptr;
}

std::unique_ptr<Presenter> make_presenter(SDL_Window* window) {
  return std::make_unique<SharedMemoryPresenter>(window);
}

}  // namespace trapeze::daemon::wayland
