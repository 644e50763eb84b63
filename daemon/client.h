#pragma once

#include <compositor/context.h>
#include <wire/window_requests.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>

#include "connection.h"
#include "mailbox.h"
#include "screen/frames.h"
#include "shared_state.h"

namespace trapeze::daemon {

/// What one client holds in the daemon: its drawing resources, its windows and their events, within
/// its quotas. All of it goes with this object, except the windows of a client that may return.
///
/// A bad command changes nothing and throws an `Error` that reads `field: cause`.
class Client final : compositor::ScratchPool {
 public:
  Client(SharedState& shared, Connection& connection);
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client() override;

  ClientInfo info() const;
  Mailbox& mailbox() { return mailbox_; }
  /// Lets other clients have the memory that this one has freed.
  void give_back_memory() { share_.resize(memory_bytes()); }

  void create_surface(SurfaceId id, Size size, Format format, bool is_seamless);
  void resize_surface(SurfaceId id, Size size);
  void destroy_surface(SurfaceId id);

  Format check_image(SurfaceId id, Offset origin, Size size) {
    return context_.check_image(id, origin, size);
  }
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels);
  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels);

  /// Fails unless there is room for `following` more trapezoids as well. If those then fail after
  /// all, the shape goes back to what it was before the first part.
  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids, std::size_t following,
                    bool chained);
  void destroy_shape(ShapeId id);

  void write_glyph(GlyphId id, const ImageView& coverage);
  void destroy_glyph(GlyphId id);

  void composite(const Composite& request, const Outline* outline = nullptr);
  void write_samples(SurfaceId id, std::span<const SampleWrite> writes);
  void draw_mesh(const Mesh& mesh);

  void configure_window(SurfaceId id, wire::WindowConfiguration wanted);
  void set_state(SurfaceId id, WindowState state);
  void set_cursor(SurfaceId id, Cursor cursor);
  void set_icon(SurfaceId id, Image image);
  void set_caret(SurfaceId id, const Box& caret);
  void present(SurfaceId id);
  void request_frame(SurfaceId id);

  /// Has the windows outlast the connection, and claims any that were kept under `key`.
  void survive(const std::string& key, bool is_direct);
  bool survives() const { return !key_.empty(); }
  void restore(std::span<const ArrangedWindow> windows);
  /// Closes every window, so that none is kept.
  void leave();

  /// Says that this client has changed the screen by other means.
  void note_screen_change() { output_is_behind_ = true; }
  /// Draws the requests that are waiting for a fuller batch.
  void flush_drawing() { context_.set_aside_unfinished(); }
  /// Returns once all is drawn, and the output shows every change that this client has made.
  void wait_until_shown();

 private:
  struct OwnWindow : KeptWindow::Core {
    bool came_back_closed = false;  ///< Perhaps without its parent, which it may still name.
    std::uint64_t style_bytes = 0;
    std::uint64_t icon_bytes = 0;
    std::uint64_t cursor_bytes = 0;
    std::uint64_t charged_bytes = 0;  ///< For its frames and those three.

    std::uint64_t extra_bytes() const { return style_bytes + icon_bytes + cursor_bytes; }
  };

  /// Trapezoids that are arriving in parts.
  struct Extension {
    ShapeId shape;
    std::optional<std::size_t> count_before;  ///< Nothing if they create the shape.
  };

  // The share shrinks again with the next `give_back_memory`.
  void reserve(std::uint64_t bytes) override { check_memory("memory", bytes); }
  void open_window(SurfaceId id, const Lineage& lineage);
  void change(SurfaceId id, const std::function<void(WindowStack&, Window&)>& change);
  OwnWindow& window_of(SurfaceId id);
  void charge(SurfaceId id, OwnWindow& window);
  std::uint64_t memory_bytes() const;
  void check_memory(std::string_view field, std::uint64_t more_bytes);
  void set_budget();
  void check_resources(std::string_view field) const;

  SharedState& shared_;
  const DisplayLimits& quotas_;
  Connection& connection_;
  MemoryPool::Share share_;
  compositor::Context context_;
  Mailbox mailbox_;
  std::unordered_map<SurfaceId, OwnWindow> windows_;
  std::uint64_t windows_bytes_ = 0;
  std::string key_;  // Empty unless it survives.
  KeptWindows unclaimed_;
  std::optional<Extension> extension_;
  bool output_is_behind_ = false;
};

}  // namespace trapeze::daemon
