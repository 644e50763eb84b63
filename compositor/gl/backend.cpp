#include <compositor/cpu.h>
#include <compositor/gl.h>

#include "gl/buffer.h"
#include "gl/painter.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <map>
#include <mutex>

namespace trapeze::compositor {
namespace gl {
namespace {

// Temporaries wait for their batch, up to this much.
constexpr std::uint64_t kTemporaryBytes = 32 << 20;

class OpenGlBackend final : public GlBackend {
 public:
  OpenGlBackend(std::unique_ptr<GlContext> context, int threads, std::optional<int> largest_side)
      : driver_(std::move(context), largest_side), cpu_(make_cpu_backend(threads)) {
    const std::lock_guard lock(driver_);
    painter_.emplace(driver_);
  }
  OpenGlBackend(const OpenGlBackend&) = delete;
  OpenGlBackend& operator=(const OpenGlBackend&) = delete;

  ~OpenGlBackend() override {
    const std::lock_guard lock(driver_);
    try {
      driver_.enter();
    } catch (const Error&) {
      // With no context, freeing its objects does nothing.
    }
    painter_.reset();
  }

  std::string_view name() const override { return "gl"; }
  const GlDriver& driver() const override { return driver_.info(); }

  GlCounters counters() const override {
    const std::lock_guard lock(driver_);
    return driver_.counters;
  }

  void on_reset(std::function<void()> call) override {
    const std::lock_guard lock(driver_);
    driver_.on_reset = std::move(call);
  }

  std::unique_ptr<PixelBuffer> create_buffer(Size size, Format format) override {
    if (std::max(size.width, size.height) > driver().largest_side)
      return std::make_unique<GlBuffer>(cpu_->create_buffer(size, format));
    auto buffer = std::make_unique<GlBuffer>(size, format);
    const std::lock_guard lock(driver_);
    auto texture = std::make_unique<Texture>(driver_, size);
    texture->clear(format == Format::xrgb32);
    buffer->texture = {texture.release(), [this](Texture* freed) { free(freed); }};
    return buffer;
  }

  std::unique_ptr<PixelBuffer> create_seamless_buffer(Size size) override {
    return std::make_unique<GlBuffer>(cpu_->create_seamless_buffer(size));
  }

  void write(PixelBuffer& buffer, Offset origin, const ImageView& pixels) override {
    if (PixelBuffer* on_cpu = own(buffer).on_cpu.get()) return cpu_->write(*on_cpu, origin, pixels);
    const std::lock_guard lock(driver_);
    painter_->batch().flush();
    own(buffer).texture->write(origin, pixels);
  }

  void read(const PixelBuffer& buffer, Offset origin, const MutableImageView& pixels) override {
    if (PixelBuffer* on_cpu = own(buffer).on_cpu.get()) return cpu_->read(*on_cpu, origin, pixels);
    const std::lock_guard lock(driver_);
    painter_->batch().flush();
    own(buffer).texture->read(origin, pixels);
  }

  bool composite(const Job& job) override {
    draw(job);
    return true;
  }

  void draw_mesh(const MeshJob& job) override { draw(job); }

  // One batch holds the drawing of all buffers, so turning to another costs nothing.
  void set_aside(const PixelBuffer& /*buffer*/) override {}

  void finish(const PixelBuffer& /*buffer*/) override {
    const std::lock_guard lock(driver_);
    painter_->batch().flush();
    driver_.finish();
  }

  std::optional<GlNames> expose(const PixelBuffer& buffer) override {
    finish(buffer);
    return own(buffer).texture ? std::optional(own(buffer).texture->names()) : std::nullopt;
  }

  /// The shaders take for granted that a byte comes back from a texture as it went in.
  void check_bytes() {
    Image ramp({16, 16});
    for (unsigned level = 0; level < 256; ++level) {
      ramp.set_pixel(static_cast<int>(level % 16), static_cast<int>(level / 16),
                     {0xFF000000 | level * 0x010101});
    }
    const auto source = create_buffer(ramp.size(), Format::argb32);
    const auto target = create_buffer(ramp.size(), Format::argb32);
    write(*source, {}, ramp.view());
    blit(*this, *target, target->bounds(), Operator::src, *source, {});
    Image copy(ramp.size());
    read(*target, {}, copy.mutable_view());
    const std::string& complaint = painter_->batch().complaint();
    driver_.counters = {};
    if (copy == ramp && complaint.empty()) return;
    throw Error(
        ErrorKind::unsupported,
        fmt::format("no usable OpenGL driver: {} {}", driver().name,
                    complaint.empty() ? "changes bytes" : "rejects a shader: " + complaint));
  }

 private:
  void free(Texture* texture) {
    const std::lock_guard lock(driver_);
    const std::unique_ptr<Texture> owned(texture);
    try {
      painter_->batch().flush();
    } catch (const Error&) {
      // The context has gone, and the next call that needs it says so.
    }
  }

  template <typename AnyJob>
  void draw(const AnyJob& job) {
    try {
      const std::lock_guard lock(driver_);
      if (painter_->batch().temporary_bytes() > kTemporaryBytes) painter_->batch().flush();
      painter_->paint(job);
    } catch (const Unsupported&) {
      // The textures that the job reads come down whole, and the area that it changes goes up
      // again.
      Copies copies;
      PixelBuffer& target = draw_on_cpu(job, copies);
      cpu_->finish(target);
      if (own(job.target).texture) transfer(*cpu_, target, *this, job.target, job.area);
      const std::lock_guard lock(driver_);
      ++driver_.counters.fallbacks;
    }
  }

  using Copies = std::map<const PixelBuffer*, std::unique_ptr<PixelBuffer>>;

  PixelBuffer* on_cpu(const PixelBuffer& buffer, Copies& copies, std::optional<Box> part = {}) {
    if (own(buffer).on_cpu) return own(buffer).on_cpu.get();
    std::unique_ptr<PixelBuffer>& copy = copies[&buffer];
    if (!copy) {
      copy = cpu_->create_buffer(buffer.size(), buffer.format());
      transfer(*this, buffer, *cpu_, *copy, part.value_or(buffer.bounds()));
    }
    return copy.get();
  }

  PixelBuffer& draw_on_cpu(const Job& job, Copies& copies) {
    const auto image = [&](const std::optional<PlacedImage>& placed) {
      return placed ? on_cpu(*placed->pixels, copies) : nullptr;
    };
    const JobImages images{image(job.source), image(job.mask), image(job.clip)};
    Job moved(job.request, *on_cpu(job.target, copies, job.area), job.area, job.geometry, images);
    moved.cancellation = job.cancellation;
    cpu_->composite(moved);
    return moved.target;
  }

  PixelBuffer& draw_on_cpu(const MeshJob& job, Copies& copies) {
    PixelBuffer& target = *on_cpu(job.target, copies, job.area);
    const PixelBuffer* texture = job.texture != nullptr ? on_cpu(*job.texture, copies) : nullptr;
    cpu_->draw_mesh({job.mesh, target, texture, job.area, job.work, job.cancellation});
    return target;
  }

  static void transfer(Backend& from, const PixelBuffer& source, Backend& to, PixelBuffer& target,
                       const Box& box) {
    Image pixels(box.size(), source.format());
    from.read(source, box.origin(), pixels.mutable_view());
    to.write(target, box.origin(), pixels.view());
  }

  mutable Driver driver_;
  std::optional<Painter> painter_;
  std::unique_ptr<Backend> cpu_;
};

}  // namespace
}  // namespace gl

std::unique_ptr<GlBackend> make_gl_backend(std::unique_ptr<GlContext> context, int threads,
                                           std::optional<int> largest_side) {
  auto backend = std::make_unique<gl::OpenGlBackend>(std::move(context), threads, largest_side);
  backend->check_bytes();
  return backend;
}

}  // namespace trapeze::compositor
