#pragma once

#include <compositor/budget.h>
#include <compositor/job.h>
#include <compositor/mesh_job.h>
#include <trapeze/acceleration.h>
#include <trapeze/image.h>

#include <memory>
#include <string_view>

namespace trapeze::compositor {

/// Where pixels live and are drawn. It trusts its arguments; `Context` checks them.
/// Threads may call it at once, as long as none touches a buffer that another is changing.
class Backend {
 public:
  virtual ~Backend() = default;

  /// As `--backend` spells it.
  virtual std::string_view name() const = 0;
  virtual Acceleration acceleration() const { return {}; }
  /// What a buffer counts against a memory quota.
  virtual std::uint64_t bytes_for(Size size, Format format) const {
    return footprint(size, format);
  }

  /// A transparent buffer, or a black one in xrgb32.
  virtual std::unique_ptr<PixelBuffer> create_buffer(Size size, Format format) = 0;
  /// A transparent one in argb32 that has `samples`.
  virtual std::unique_ptr<PixelBuffer> create_seamless_buffer(Size size);

  /// Copies pixels in or out. They have the buffer's format and, placed at `origin`, lie inside it.
  virtual void write(PixelBuffer& buffer, Offset origin, const ImageView& pixels) = 0;
  virtual void read(const PixelBuffer& buffer, Offset origin, const MutableImageView& pixels) = 0;

  /// The job's area is not empty. Operands are read as they were before the job, even if the target
  /// is one of them. Returns true if the drawing may still be under way, which no later call can
  /// tell but by its time.
  virtual bool composite(const Job& job) = 0;
  /// Copies the pixels of `area`, and perhaps some beside them, from a buffer of the same size and
  /// format. It suits a copy that this thread will not use soon.
  virtual void mirror(PixelBuffer& copy, const PixelBuffer& original, const Box& area);
  /// As with `composite`, this may still be under way.
  virtual void draw_mesh(const MeshJob& job) = 0;
  /// Waits for such drawing.
  virtual void finish(const PixelBuffer& buffer) = 0;
  /// Says that its caller turns from such drawing to another buffer.
  virtual void set_aside(const PixelBuffer& buffer) { finish(buffer); }
};

/// Draws a job if it can change anything, and sets its target aside.
void draw(Backend& backend, const Job& job);

/// Sets the pixels of `area` to `color`.
void fill(Backend& backend, PixelBuffer& target, const Box& area, Premultiplied color);

/// Composites `source`, with its top left pixel at `origin`, where it overlaps `area`.
void blit(Backend& backend, PixelBuffer& target, const Box& area, Operator op,
          const PixelBuffer& source, Offset origin);

}  // namespace trapeze::compositor
