#include "output/wayland.h"

#include <trapeze/error.h>
#include <wire/descriptor.h>

#include <SDL_syswm.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wayland-client.h>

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

class SharedMemoryPresenter final : public PlainPresenter {
 public:
  explicit SharedMemoryPresenter(SDL_Window* window)
      : window_(window),
        display_(display_of(window)),
        queue_(wl_display_create_queue(display_), wl_event_queue_destroy) {
    // With a queue of its own, waiting for the desktop runs none of SDL's handlers.
    const Proxy<wl_registry> registry(wl_display_get_registry(display_), wl_registry_destroy);
    wl_proxy_set_queue(reinterpret_cast<wl_proxy*>(registry.get()), queue_.get());
    static constexpr wl_registry_listener kListener{
        bind_global, [](void* /*self*/, wl_registry* /*registry*/, std::uint32_t /*name*/) {}};
    wl_registry_add_listener(registry.get(), &kListener, this);
    wl_display_roundtrip_queue(display_, queue_.get());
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
  static void bind_global(void* self, wl_registry* registry, std::uint32_t name,
                          const char* interface, std::uint32_t /*version*/) {
    if (std::string_view(interface) != wl_shm_interface.name) return;
    static_cast<SharedMemoryPresenter*>(self)->shm_.reset(
        static_cast<wl_shm*>(wl_registry_bind(registry, name, &wl_shm_interface, 1)));
  }

  SDL_Window* window_;
  wl_display* display_;
  Proxy<wl_event_queue> queue_;
  Proxy<wl_shm> shm_{nullptr, wl_shm_destroy};
  Proxy<wl_buffer> shown_{nullptr, wl_buffer_destroy};
};

}  // namespace

bool is_desktop() {
  return std::string_view(SDL_GetCurrentVideoDriver()) == "wayland";
}

wl_display* display_of(SDL_Window* window) {
  const SDL_SysWMinfo native = native_of(window);
  return native.subsystem == SDL_SYSWM_WAYLAND ? native.info.wl.display : nullptr;
}

std::unique_ptr<Presenter> make_presenter(SDL_Window* window) {
  return std::make_unique<SharedMemoryPresenter>(window);
}

}  // namespace trapeze::daemon::wayland
