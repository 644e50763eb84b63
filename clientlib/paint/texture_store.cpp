#include "texture_store.h"

#include <utility>

namespace trapeze {

const std::shared_ptr<TextureStore>& TextureStore::of(Device& device) {
  std::shared_ptr<TextureStore>& store = DeviceState::of(device).textures;
  if (!store) store = std::make_shared<TextureStore>();
  return store;
}

SurfaceId TextureStore::upload(Device& device, const std::shared_ptr<const Image>& image) {
  const SurfaceId id = device.new_surface_id();
  try {
    send(device, id, image);
  } catch (...) {
    refused_.erase(id);
    throw;
  }
  DeviceState::of(device).ids.hold(id);
  return id;
}

void TextureStore::send(Device& device, SurfaceId id, const std::shared_ptr<const Image>& image) {
  const auto issue = [&] {
    device.create_surface(id, image->size(), image->format());
    try {
      device.write_pixels(id, {}, image->view());
    } catch (...) {
      device.destroy_surface(id);
      throw;
    }
  };
  const auto verdict = [this, id, kept = std::weak_ptr(image)](bool refused) {
    if (refused && !kept.expired()) refused_.emplace(id, kept);
  };
  DeviceState::of(device).assumptions->make(issue, verdict);
}

void TextureStore::retry(Device& device, const Operand& operand) {
  const auto* content = std::get_if<SurfaceContent>(&operand.content);
  const auto refused = refused_.extract(content != nullptr ? content->surface : SurfaceId::none);
  const std::shared_ptr<const Image> image = refused ? refused.mapped().lock() : nullptr;
  if (!image) return;
  // The daemon may have made the surface, and refused only its pixels.
  device.destroy_surface(refused.key());
  send(device, refused.key(), image);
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
  for (const SurfaceId id : ids) {
    refused_.erase(id);
    device.destroy_surface(id);
    DeviceState::of(device).ids.release(id);
  }
}

}  // namespace trapeze
