#pragma once

#include <trapeze/acceleration.h>
#include <trapeze/event.h>
#include <trapeze/geometry.h>
#include <trapeze/window_kinds.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace trapeze {

/// Names a connection to a daemon. The daemon picks it, and never uses it again.
enum class ClientId : std::uint64_t { none = 0 };

/// Names a window among those of all clients. The daemon picks it, and never uses it again.
enum class WindowId : std::uint64_t { none = 0 };

/// What a daemon allows each client.
struct DisplayLimits {
  std::uint64_t message_bytes = 0;   ///< In one message. The library splits what exceeds it.
  std::uint64_t memory_bytes = 0;    ///< Of pixels and trapezoids, all told.
  std::uint32_t surface_side = 0;    ///< Pixels along either side of a surface.
  std::uint64_t surface_pixels = 0;  ///< In one surface.
  std::uint64_t trapezoids = 0;      ///< In one mask.
  std::uint32_t gradient_stops = 0;  ///< In one gradient.
  std::uint32_t title_bytes = 0;     ///< In a window's title.
  std::uint32_t resources = 0;       ///< Surfaces and shapes.
  std::uint32_t windows = 0;
  std::uint32_t descriptors = 0;         ///< Sent, and not yet taken by a request.
  std::uint32_t events = 0;              ///< That wait for the application.
  std::uint32_t connections = 0;         ///< Of all applications together.
  std::uint64_t request_work = 0;        ///< In units of about a nanosecond.
  std::uint64_t total_memory_bytes = 0;  ///< Of all applications together.
};

/// An application that is connected, and what it holds.
struct ClientInfo {
  ClientId id = ClientId::none;
  std::uint32_t pid = 0;  ///< Of the process that opened the socket; 0 if unknown.
  std::uint64_t surfaces = 0;
  std::uint64_t shapes = 0;
  std::uint64_t memory_bytes = 0;  ///< What counts against its limit.
};

/// A window on the screen. Its position and size are those of its content, in pixels.
struct WindowInfo {
  WindowId id = WindowId::none;
  ClientId client = ClientId::none;
  Offset position;
  Size size;
  std::string title;         ///< UTF-8 with no control characters.
  std::uint64_t frames = 0;  ///< How often it was presented.
  bool focused = false;
  bool resizable = false;
  WindowRole role = WindowRole::toplevel;
  WindowId parent = WindowId::none;
  WindowState state = WindowState::normal;
  std::string application{};  ///< The name that it claims.
  std::string place{};        ///< Its place in the daemon's layout, if it has one.
  std::string cursor{};       ///< The pointer's shape over it: a CSS name, or `image`.
  Box caret{};                ///< In its content. Empty unless it has set one.
  bool stale = false;         ///< Its client is silent or away, so the picture may be out of date.
};

/// What the user is doing with the pointer and the keyboard. Positions are on the screen.
struct SeatInfo {
  std::optional<Point> pointer;  ///< None until it has moved, or once it has left the screen.
  bool pressed = false;          ///< Whether a button is down.
  std::uint64_t presses = 0;     ///< Of buttons and fingers, so far.
  Point last_press;
  Modifiers modifiers;  ///< Those whose keys are down.

  friend bool operator==(const SeatInfo&, const SeatInfo&) = default;
};

/// Totals since the daemon started, over all applications.
struct DisplayCounters {
  std::uint64_t connections = 0;
  std::uint64_t messages = 0;
  std::uint64_t requests = 0;
  std::uint64_t errors = 0;
  std::uint64_t bytes_received = 0;       ///< Through the socket, so without shared memory.
  std::uint64_t frames = 0;               ///< Presented by windows.
  std::uint64_t pixels_recomposited = 0;  ///< On the screen.
  GlCounters gl;                          ///< The screen's own drawing included. All 0 on the CPU.
};

/// A daemon's account of itself.
struct DisplayInfo {
  std::string version;
  Acceleration acceleration;
  std::string vector_target;  ///< As `TRAPEZE_SIMD` spells it.
  std::string output;         ///< `headless`, `desktop` or `rootless`.
  Size screen;
  double scale = 1;  ///< Pixels to each unit of a window.
  std::uint32_t refresh_hz = 0;
  std::uint32_t threads = 0;
  DisplayLimits limits;
  std::vector<ClientInfo> clients;  ///< Oldest first.
  std::vector<WindowInfo> windows;  ///< From the bottom to the top.
  DisplayCounters counters;
  bool manual_clock = false;  ///< Whether time passes only by `Control::tick`.
  SeatInfo seat{};
  std::uint64_t copies = 0;  ///< How often a client has replaced the clipboard.
};

}  // namespace trapeze
