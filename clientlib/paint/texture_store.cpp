#include "texture_store.h"

#include <utility>

namespace trapeze {

const std::shared_ptr<TextureStore>& TextureStore::of(Device& device) {
  std::shared_ptr<TextureStore>& store = DeviceState::of(device).textures;
  if (!store) store = std::make_shared<TextureStore>();
  return store;
}

Surface TextureStore::lend(std::shared_ptr<Device> device, SurfaceId id, const Image& image,
                           std::shared_ptr<const void> owner) {
  return {std::move(device), id, image.size(), image.format(), std::move(owner)};
}

void TextureStore::retire(SurfaceId id) {
  const std::lock_guard lock(mutex_);
  retired_.push_back(id);
  has_retired_ = true;
}

void TextureStore::free_on(Device& device) {
  std::unique_lock lock(mutex_);
  const std::vector<SurfaceId> ids = std::exchange(retired_, {});
  has_retired_ = false;
  lock.unlock();
  for (const SurfaceId id : ids) device.destroy_surface(id);
}

}  // namespace trapeze
