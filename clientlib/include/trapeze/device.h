#pragma once

#include <trapeze/acceleration.h>
#include <trapeze/api.h>
#include <trapeze/composite.h>
#include <trapeze/image.h>
#include <trapeze/window_kinds.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace trapeze {

struct DeviceState;

/// How a window appears. Lengths are in units of the device's scale.
struct WindowOptions {
  /// Of the content's top left pixel on the screen. Without one, the display chooses.
  std::optional<Offset> position;
  /// A window without a title is bare: it has no title bar and no border.
  std::string title;
  /// Whether the user may ask for another size, which the application gets as a `resize` event.
  bool resizable = false;
  /// The least that the user may ask for.
  Size least_extent{80, 40};
  /// The close button sends a `close_request` and leaves the window open, unless it is pressed
  /// twice within five seconds.
  bool confirms_close = false;

  /// Neither of these two can change. The parent is a window of the same device.
  WindowRole role = WindowRole::toplevel;
  SurfaceId parent = SurfaceId::none;
  /// What a popup or a tooltip is placed against: a rectangle of its parent's content.
  Rect anchor{};
  PopupSide side = PopupSide::corner;

  /// The application's name, by which a desktop groups its windows.
  std::string application{};
  /// Whether it gets each finger's `touch` events. Otherwise the first finger acts as the pointer.
  bool takes_touch = false;
  /// The parts that take the pointer. Elsewhere it passes through. By default, all of the window.
  std::optional<std::vector<Rect>> input_region{};
  /// Whether its surface is as from `Surface::seamless`. This cannot change.
  bool seamless = false;
};

/// The pointer's shape over a window.
struct PointerShape {
  /// A keyword of CSS's `cursor`, such as `text`, `pointer` or `none`. An image overrides it.
  std::string name = "default";
  Image image{};     ///< In the screen's pixels.
  Offset hotspot{};  ///< The pixel of the image that points.

  friend bool operator==(const PointerShape&, const PointerShape&) = default;
};

/// Every device draws everything. These say what it does well, for a program that wants to adapt.
struct Capabilities {
  /// Its windows show, and get events.
  bool interactive = false;
  /// Shapes and text stay sharp at any size, as far as the format can express them.
  bool keeps_vectors = false;
  /// Reading pixels back costs no more than a copy. User operations and some filters do that.
  bool reads_back_cheaply = true;
};

/// Whatever takes the drawing commands: memory, or a display. Most programs only make one and hand
/// it to a `Surface` or a `Window`.
///
/// A bad command changes nothing and throws an `Error`. A display reports it later, from the next
/// call that waits for the daemon. One thread at a time may use a device and what lives on it.
class TRAPEZE_API Device {
 public:
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device();

  /// Ids that are not in use on this device. One comes up again only after four billion others.
  SurfaceId new_surface_id();
  ShapeId new_shape_id();

  /// Makes a transparent surface, or a black one in xrgb32.
  virtual void create_surface(SurfaceId id, Size size, Format format) = 0;
  /// Frees a surface, and closes its window if it has one.
  virtual void destroy_surface(SurfaceId id) = 0;
  /// Keeps the pixels that both sizes have. The others are as in a new surface.
  virtual void resize_surface(SurfaceId id, Size size) = 0;
  /// Copies pixels in or out. They have the surface's format and, placed at `origin`, lie inside
  /// it.
  virtual void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) = 0;
  virtual void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) = 0;

  /// Appends to a stored shape, which its first trapezoids create.
  virtual void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) = 0;
  virtual void destroy_shape(ShapeId id) = 0;

  /// Keeps a glyph's coverage, in place of any with that id: a8, or argb32 with a coverage for each
  /// channel. Within `limits::kGlyphSide` and `limits::kGlyphBytes`. A `Canvas` that draws text
  /// takes the lower half of the ids, and up to half of those bytes.
  virtual void write_glyph(GlyphId id, const ImageView& coverage) = 0;
  virtual void destroy_glyph(GlyphId id) = 0;

  /// Draws.
  virtual void composite(const Composite& request) = 0;
  /// What does the drawing.
  virtual Acceleration acceleration() const { return {}; }
  /// What comes naturally to it.
  virtual Capabilities capabilities() const { return {}; }

  /// The pixels that a window has for each of its units: above 1 on a HiDPI screen.
  virtual double scale() const { return 1; }
  /// Gives a surface a window, or changes the one that it has. The window shows once presented.
  /// On a device with no screen, a window is only a surface.
  virtual void configure_window(SurfaceId /*id*/, const WindowOptions& /*options*/) {}
  /// Shows the surface's pixels in its window, all at once. Sends what is queued; does not wait.
  virtual void present(SurfaceId /*id*/) {}
  /// Asks a display for one `frame` event.
  virtual void request_frame(SurfaceId /*id*/) {}

  /// As on `Window`.
  virtual void set_window_state(SurfaceId /*id*/, WindowState /*state*/) {}
  virtual void set_cursor(SurfaceId /*id*/, const PointerShape& /*shape*/) {}
  virtual void set_icon(SurfaceId /*id*/, const Image& /*icon*/) {}
  virtual void set_caret(SurfaceId /*id*/, const Rect& /*caret*/) {}

  /// Sends what is queued, and does not wait.
  virtual void flush() {}
  /// Waits until every command so far is drawn, and all that was presented is on the screen.
  virtual void sync() {}

 protected:
  Device();

 private:
  friend struct DeviceState;

  const std::unique_ptr<DeviceState> state_;
};

/// A device that draws in this process, on up to `threads` threads; 0 means one for each core.
TRAPEZE_API std::shared_ptr<Device> memory_device(int threads = 1);

}  // namespace trapeze
