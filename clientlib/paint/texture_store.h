#pragma once

#include "devices/device_state.h"

#include <trapeze/surface.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <unordered_map>
#include <vector>

namespace trapeze {

/// A device's side of the textures on it. It holds no `Surface`, which would keep the device alive.
///
/// A texture may end on any thread, and only one at a time may use the device. So a texture that
/// ends leaves its ids here, for the device's own thread to free.
class TextureStore {
 public:
  static const std::shared_ptr<TextureStore>& of(Device& device);

  /// Makes a surface of `image`. If a daemon refuses it, the next drawing with it tries again.
  SurfaceId upload(Device& device, const std::shared_ptr<const Image>& image);
  /// Tries again, if `operand` reads a texture that was refused.
  void retry(Device& device, const Operand& operand);
  /// The surface `id`, which `owner` keeps in being.
  static Surface lend(std::shared_ptr<Device> device, SurfaceId id, const Image& image,
                      std::shared_ptr<const void> owner);

  /// From any thread.
  void retire(SurfaceId id);
  /// Frees what was retired.
  void free_retired(Device& device) {
    if (has_retired_.load(std::memory_order_relaxed)) free_on(device);
  }

  /// To be called before a request that may read a texture.
  static void prepare(Device& device, const Composite& request) {
    TextureStore* store = DeviceState::of(device).textures.get();
    if (store == nullptr) return;
    store->free_retired(device);
    if (store->refused_.empty()) return;
    store->retry(device, request.source);
    if (request.mask) store->retry(device, *request.mask);
  }

 private:
  void send(Device& device, SurfaceId id, const std::shared_ptr<const Image>& image);
  void free_on(Device& device);

  std::unordered_map<SurfaceId, std::weak_ptr<const Image>> refused_;

  std::mutex mutex_;  // For what follows.
  std::vector<SurfaceId> retired_;
  std::atomic<bool> has_retired_ = false;
};

}  // namespace trapeze
