#include <trapeze/texture.h>

#include "texture_store.h"

#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include <algorithm>
#include <mutex>
#include <utility>

namespace trapeze {

/// An image that is made on demand, and the surfaces that hold it.
class Texture::Pixels : public std::enable_shared_from_this<Pixels> {
 public:
  explicit Pixels(std::function<Image()> make) : make_(std::move(make)) {}
  Pixels(const Pixels&) = delete;
  Pixels& operator=(const Pixels&) = delete;

  ~Pixels() {
    for (const auto& [store, id] : uploads_) {
      if (const auto alive = store.lock()) alive->retire(id);
    }
  }

  const Image& image() {
    const std::lock_guard lock(making_);
    if (make_) {
      Image made = make_();
      check_size(made.size());
      image_ = std::move(made);
      make_ = nullptr;
    }
    return image_;
  }

  // Only this thread uses the device, so no other can upload to it meanwhile.
  SurfaceId id_on(Device& device) {
    const std::shared_ptr<TextureStore>& store = TextureStore::of(device);
    if (const std::optional<SurfaceId> known = find(store)) return *known;
    const SurfaceId id = store->upload(device, {shared_from_this(), &image()});
    const std::lock_guard lock(listing_);
    return uploads_.emplace_back(store, id).second;
  }

 private:
  std::optional<SurfaceId> find(const std::shared_ptr<TextureStore>& wanted) {
    const std::lock_guard lock(listing_);
    std::erase_if(uploads_, [](const auto& upload) { return upload.first.expired(); });
    for (const auto& [store, id] : uploads_) {
      if (store.lock() == wanted) return id;
    }
    return std::nullopt;
  }

  std::mutex making_;
  std::function<Image()> make_;  // Until it has succeeded.
  Image image_;
  std::mutex listing_;
  std::vector<std::pair<std::weak_ptr<TextureStore>, SurfaceId>> uploads_;
};

Texture::Texture(Source source, std::shared_ptr<Pixels> pixels)
    : source_(std::move(source)), pixels_(std::move(pixels)) {}

Texture::Texture(const Source& source) : source_(source) {
  if (source.surface()) {
    throw Error("a texture belongs to no device, so it cannot read a surface; give it an image");
  }
}

Texture::Texture(Image image)
    : Texture(made_by([kept = std::move(image)]() mutable { return std::move(kept); })) {
  pixels_->image();
}

Texture Texture::made_by(std::function<Image()> make) {
  if (!make) throw Error("a texture's function is empty");
  Source source;
  source.operand_ = {SurfaceContent{}};
  return {source, std::make_shared<Pixels>(std::move(make))};
}

Texture Texture::file(const std::filesystem::path& path) {
  // The working directory may have changed by the time of first use.
  std::error_code no_directory;
  const std::filesystem::path whole = std::filesystem::absolute(path, no_directory);
  return made_by([file = no_directory ? path : whole] { return read_image(file); });
}

Texture Texture::function(Size tile, std::function<Color(Point)> color_at) {
  check_size(tile);
  if (!color_at) throw Error("a texture's function is empty");
  return made_by([tile, color_at = std::move(color_at)] {
           Image image(tile);
           for (int y = 0; y < tile.height; ++y) {
             for (int x = 0; x < tile.width; ++x) {
               image.set_pixel(x, y, premultiply(color_at({x + 0.5, y + 0.5})));
             }
           }
           return image;
         })
      .extended(Extend::repeat);
}

Texture Texture::transformed(const Projection& transform) const {
  return {source_.transformed(transform), pixels_};
}

Texture Texture::extended(Extend x, Extend y) const {
  return {source_.extended(x, y), pixels_};
}

Texture Texture::with_quality(Quality quality) const {
  return {source_.with_quality(quality), pixels_};
}

Source Texture::on(const std::shared_ptr<Device>& device) const {
  if (!device) throw Error("a source needs a device");
  TextureStore& store = *TextureStore::of(*device);
  store.free_retired(*device);
  Source source = source_;
  if (auto* content = std::get_if<SurfaceContent>(&source.operand_.content)) {
    content->surface = pixels_->id_on(*device);
    store.retry(*device, source.operand_);
    source.surface_ = TextureStore::lend(device, content->surface, pixels_->image(), pixels_);
  }
  return source;
}

}  // namespace trapeze
