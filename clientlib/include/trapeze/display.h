#pragma once

#include <trapeze/api.h>
#include <trapeze/clipboard.h>
#include <trapeze/control.h>
#include <trapeze/device.h>
#include <trapeze/event.h>

#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace trapeze {

/// A device whose surfaces live in a daemon, which shows its windows and sends their events.
///
/// Commands queue up and travel in batches. Only `sync`, `read_pixels` and the calls below wait for
/// the daemon. They send what is queued, and throw the first error since the last wait.
///
/// A daemon that stops in good order closes every window first. Once a daemon has gone and its
/// events are taken, every wait throws. A connection that reconnects carries on instead: see
/// `ConnectOptions`.
class TRAPEZE_API Display : public Device {
 public:
  /// Waits for the next event of any of this connection's windows. If the application fell so far
  /// behind that events were dropped, it throws once to say so.
  virtual Event wait_event() = 0;
  /// The same, but gives up after `timeout`. By default it takes only what has arrived.
  virtual std::optional<Event> poll_event(std::chrono::milliseconds timeout = {}) = 0;
  /// For the application's own event loop: a descriptor that is readable whenever `poll_event` has
  /// something to give or to throw. Call `report_idle`, `flush` or `poll_event` before you sleep on
  /// it. The display owns it.
  virtual int event_descriptor() = 0;
  /// For such a loop to call just before it sleeps. It sends what is queued, and lets a test that
  /// waits for the application to be idle go on. `wait_event` does this itself, as does
  /// `poll_event` when it has to wait.
  virtual void report_idle();

  /// Discards events until the user closes a window or asks to, or the daemon stops in good order.
  virtual void wait_for_close() = 0;

  /// The screen as it is now. A window keeps the scale that it was made with.
  virtual ScreenInfo screen();

  /// Takes every window and resource to the daemon at `address`, and returns once they show there.
  /// If that fails it throws an `Error`, and they stay. Only a connection that reconnects can do
  /// it.
  virtual void migrate(const std::string& address);

  // An application has the clipboard only while it has the focus, and for five seconds after the
  // user pressed a key or a button in it. At other times it looks empty and cannot be replaced.

  /// Replaces the clipboard, and returns whether it could. The items hold at most 12 MiB in all.
  virtual bool copy(std::span<const ClipboardItem> items);
  bool copy_text(std::string text);
  /// The MIME types that the clipboard has.
  virtual std::vector<std::string> paste_types();
  /// Its content in one of those.
  virtual std::optional<std::string> paste(const std::string& type = kPlainText);
};

/// How a connection behaves.
struct ConnectOptions {
  static constexpr std::chrono::milliseconds kForever = std::chrono::milliseconds::max();

  /// For how long the application can do without a daemon, at the start or after losing one. It
  /// goes on drawing meanwhile, and everything returns with the daemon. Zero means not at all. By
  /// default `TRAPEZE_RECONNECT` decides.
  std::optional<std::chrono::milliseconds> reconnect{};
};

/// Connects to the daemon at `address`: the path of its socket, or `tls:HOST:PORT`. An empty
/// address stands for `TRAPEZE_DISPLAY` or, without that, the user's default. Throws an `Error` if
/// no daemon answers, unless it is to reconnect.
TRAPEZE_API std::shared_ptr<Display> connect(const std::string& address = {});
TRAPEZE_API std::shared_ptr<Display> connect(const std::string& address,
                                             const ConnectOptions& options);

}  // namespace trapeze
