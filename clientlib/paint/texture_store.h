#pragma once

#include "devices/device_state.h"

#include <trapeze/surface.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

namespace trapeze {

/// A device's side of the textures on it. It holds no `Surface`, which would keep the device alive.
///
/// A texture may end on any thread, and only one at a time may use the device. So a texture that
/// ends leaves its ids here, for the device's own thread to free.
class TextureStore {
 public:
  static const std::shared_ptr<TextureStore>& of(Device& device);

  /// The surface `id`, which `owner` keeps in being.
  static Surface lend(std::shared_ptr<Device> device, SurfaceId id, const Image& image,
                      std::shared_ptr<const void> owner);

  /// From any thread.
  void retire(SurfaceId id);
  /// Frees what was retired.
  static void free_retired(Device& device) {
    TextureStore* store = DeviceState::of(device).textures.get();
    if (store != nullptr && store->has_retired_.load(std::memory_order_relaxed))
      store->free_on(device);
  }

 private:
  void free_on(Device& device);

  std::mutex mutex_;
  std::vector<SurfaceId> retired_;
  std::atomic<bool> has_retired_ = false;
};

}  // namespace trapeze
