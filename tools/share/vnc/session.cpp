#include "share/vnc/session.h"

#include "input/pointer_art.h"
#include "share/vnc/encoder.h"
#include "share/vnc/input.h"

#include <trapeze/watcher.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace trapeze::share {
namespace {

enum RfbMessage : std::uint32_t {
  set_pixel_format = 0,
  set_encodings = 2,
  update_request = 3,
  key_event = 4,
  pointer_event = 5,
  cut_text = 6,
};

/// Raw, Tight, ZRLE, the cursor and the desktop's size. Without a quality for JPEG, all are exact.
constexpr std::array<std::int32_t, 5> kEncodings{0, 7, 16, -239, -223};

/// How soon the watching thread notices that the viewer has gone.
constexpr std::chrono::milliseconds kViewerGlance{250};

class VncSession {
 public:
  VncSession(Stream viewer, const Scope& scope)
      : viewer_(viewer),
        watcher_(scope.display, scope.window),
        encoder_("Trapeze", watcher_.picture()) {
    if (!scope.view_only) input_.emplace(seat_.emplace(scope, watcher_.info()));
  }

  void run() {
    const Stream server = encoder_.stream();
    log_in_to(server);
    // Whatever the viewer says, it shares the display with the others.
    viewer_.read(1);
    server.write(big_endian(1, 1));

    const std::jthread shower =
        until_either_ends([this](const std::stop_token& stop) { show(stop); });
    const std::jthread sender = until_either_ends([&](const std::stop_token& stop) {
      const std::stop_callback wake(stop, [&] {
        server.shut_down();
        viewer_.shut_down();
      });
      for (std::string space(64 << 10, '\0');;) viewer_.write(server.read_some(space));
    });
    while (true) take_message(server);
  }

 private:
  /// RFB has no way to say why a connection ends.
  std::jthread until_either_ends(std::function<void(const std::stop_token&)> work) const {
    return std::jthread([viewer = viewer_, work = std::move(work)](const std::stop_token& stop) {
      try {
        work(stop);
      } catch (const std::exception&) {
        viewer.shut_down();
      }
    });
  }

  void show(const std::stop_token& stop) {
    // What was copied before the viewer came must not replace its user's clipboard.
    if (seat_) seat_->see(watcher_.info());
    std::optional<PointerShape> cursor;
    while (!stop.stop_requested()) {
      if (cursor != watcher_.cursor()) {
        cursor = watcher_.cursor();
        encoder_.set_cursor(input::with_image(*cursor, watcher_.info().scale));
      }
      if (!watcher_.update(kViewerGlance)) continue;
      const auto copied = seat_ ? seat_->see(watcher_.info()) : std::nullopt;
      if (copied && copied->size() <= kMessageBytes) encoder_.send_clipboard(to_latin1(*copied));
      encoder_.show(watcher_.picture(), watcher_.damage());
    }
  }

  void take_message(Stream server) {
    const std::uint32_t type = viewer_.read_number(1);
    switch (type) {
      case set_pixel_format:
        return server.write(big_endian(type, 1) + read_pixel_format());
      case set_encodings:
        return server.write(big_endian(type, 1) + read_encodings());
      case update_request:
        return server.write(big_endian(type, 1) + viewer_.read(9));
      case key_event: {
        const bool is_down = viewer_.read_number(3) >> 16 != 0;
        const std::uint32_t keysym = viewer_.read_number(4);
        return input_ ? input_->key(keysym, is_down) : void();
      }
      case pointer_event: {
        const std::uint32_t buttons = viewer_.read_number(1);
        const Point at{1.0 * viewer_.read_number(2), 1.0 * viewer_.read_number(2)};
        return input_ ? input_->point(at, buttons) : void();
      }
      case cut_text: {
        viewer_.read(3);
        const std::uint32_t bytes = viewer_.read_number(4);
        if (bytes > kMessageBytes)
          throw Error(fmt::format("it copied {} bytes: the limit is {}", bytes, kMessageBytes));
        const std::string text = viewer_.read(bytes);
        return input_ ? input_->copy(text) : void();
      }
      default:
        throw Error(fmt::format("it sent a message of the unknown type {}", type));
    }
  }

  std::string read_pixel_format() const {
    std::string format = viewer_.read(19);
    const int bits = static_cast<unsigned char>(format[3]);
    const bool is_true_color = format[6] != 0;
    if ((bits != 8 && bits != 16 && bits != 32) || !is_true_color)
      throw Error("it asked for pixels other than true colour in 8, 16 or 32 bits");
    return format;
  }

  std::string read_encodings() const {
    std::vector<std::int32_t> kept;
    for (std::uint32_t count = viewer_.read_number(3) & 0xFFFF; count > 0; --count) {
      const auto encoding = static_cast<std::int32_t>(viewer_.read_number(4));
      if (std::ranges::count(kEncodings, encoding) > std::ranges::count(kept, encoding))
        kept.push_back(encoding);
    }
    std::string message = big_endian(static_cast<std::uint32_t>(kept.size()), 3);
    for (const std::int32_t encoding : kept) message += big_endian(encoding, 4);
    return message;
  }

  Stream viewer_;
  Watcher watcher_;
  VncEncoder encoder_;
  std::optional<RemoteSeat> seat_;
  std::optional<VncInput> input_;  ///< None for a viewer that only views.
};

}  // namespace

void run_vnc_session(Stream socket, const Admit& admit, const Scope& scope, const VncGuard& guard) {
  std::optional<TlsRelay> relay;
  log_in(socket, guard, relay);
  admit();
  VncSession(relay ? relay->plain() : socket, scope).run();
}

}  // namespace trapeze::share
