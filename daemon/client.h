#pragma once

#include <compositor/context.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>

#include "screen/damage.h"
#include "stage.h"

namespace trapeze::daemon {

/// What one client holds in the daemon: its drawing resources and its windows, within its quota.
/// All of it goes with this object.
///
/// A bad command changes nothing and throws an `Error` that reads `field: cause`.
class Client {
 public:
  Client(Stage& stage, ClientId id, std::uint32_t pid);
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client();

  ClientInfo info() const;

  void create_surface(SurfaceId id, Size size, Format format);
  void destroy_surface(SurfaceId id);

  /// Throws unless an image of `size` at `origin` lies inside the surface, and returns the format.
  /// An image that travels in parts is checked whole, so that no part of a bad one is written.
  Format check_image(SurfaceId id, Offset origin, Size size);
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels);
  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels);

  /// Fails unless there is room for `following` more trapezoids as well.
  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids, std::size_t following);
  void destroy_shape(ShapeId id);

  void write_glyph(GlyphId id, const ImageView& coverage);
  void destroy_glyph(GlyphId id);

  void composite(const Composite& request);

  void configure_window(SurfaceId id, std::optional<Offset> position, std::string_view title);
  void present(SurfaceId id);
  /// Returns once all is drawn, and the output shows every change to this client's windows.
  void wait_until_shown();

 private:
  struct Window {
    WindowId id;
    std::uint64_t frame_bytes;
    Damage unpresented;
  };

  std::uint64_t memory_bytes() const;
  void check_quota(std::string_view field, std::uint64_t more_bytes) const;
  void open_window(SurfaceId id, const compositor::Pixmap& surface);
  void add_damage(SurfaceId id, const Box& box);
  void refresh_output();

  Stage& stage_;
  ClientId id_;
  std::uint32_t pid_;
  compositor::Context context_;
  std::unordered_map<SurfaceId, Window> windows_;
  std::uint64_t frames_bytes_ = 0;
  bool output_is_behind_ = false;
};

}  // namespace trapeze::daemon
