#pragma once

#include "device_state.h"

#include <trapeze/device.h>

#include <compositor/context.h>

#include <memory>
#include <utility>

namespace trapeze {

/// Hands each command straight to the compositor, as the daemon does after decoding it.
/// `Interface` is `Device` or one that adds to it.
template <typename Interface, typename Backend = compositor::Backend>
class LocalDevice : public Interface {
 public:
  explicit LocalDevice(std::unique_ptr<Backend> backend)
      : backend_(std::move(backend)), context_(*backend_) {
    DeviceState& state = DeviceState::of(*this);
    state.has_extensions = [] { return true; };
    state.draw_mesh = [this](const Mesh& mesh) { context_.draw_mesh(mesh); };
    state.create_seamless = [this](SurfaceId id, Size size) {
      context_.create_seamless_surface(id, size);
    };
  }

  void create_surface(SurfaceId id, Size size, Format format) override {
    context_.create_surface(id, size, format);
    ids().hold(id);
  }
  void destroy_surface(SurfaceId id) override {
    context_.destroy_surface(id);
    ids().release(id);
  }
  void resize_surface(SurfaceId id, Size size) override { context_.resize_surface(id, size); }
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) override {
    context_.write_pixels(id, origin, pixels);
  }
  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) override {
    context_.read_pixels(id, origin, pixels);
  }
  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) override {
    context_.extend_shape(id, trapezoids);
    ids().hold(id);
  }
  void destroy_shape(ShapeId id) override {
    context_.destroy_shape(id);
    ids().release(id);
  }
  void write_glyph(GlyphId id, const ImageView& coverage) override {
    context_.write_glyph(id, coverage);
  }
  void destroy_glyph(GlyphId id) override { context_.destroy_glyph(id); }
  void composite(const Composite& request) override { context_.composite(request); }
  Acceleration acceleration() const override { return backend_->acceleration(); }
  void sync() override { context_.finish(); }

 protected:
  Backend& backend() const { return *backend_; }
  compositor::Context& context() { return context_; }

 private:
  IdPool& ids() { return DeviceState::of(*this).ids; }

  std::unique_ptr<Backend> backend_;
  compositor::Context context_;
};

}  // namespace trapeze
