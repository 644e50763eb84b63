#include <trapeze/control.h>
#include <trapeze/error.h>
#include <wire/display_info.h>
#include <wire/event.h>
#include <wire/inert_text.h>
#include <wire/pixels.h>

#include <fmt/core.h>

#include <algorithm>

#include "clipboard.h"
#include "connection.h"
#include "link.h"

namespace trapeze {

using Request = protocol::Request::Builder;

class Control::Impl : public display::Connection {
 public:
  using Connection::Connection;

  /// Sends a request that has no reply, and waits until the screen shows its effect.
  template <typename Fill>
  void perform(const Fill& fill) {
    post(fill);
    catch_up();
    throw_first_error();
  }

  template <typename Fill>
  void arrange(WindowId window, const Fill& fill) {
    perform([&](Request request) {
      auto out = request.initArrange();
      out.setWindow(static_cast<std::uint64_t>(window));
      fill(out);
    });
  }

  template <typename Fill>
  DisplayInfo ask_for_info(const Fill& fill) {
    DisplayInfo info;
    ask(fill, [&](protocol::Reply::Reader reply) {
      if (!reply.isInfo()) throw Error(ErrorKind::lost_connection, "info got another answer");
      info = wire::decode(reply.getInfo());
      changes = reply.getInfo().getChanges();
      return true;
    });
    return info;
  }

  /// Asks again and again, since a daemon waits only briefly, until there is no obstacle or the
  /// time is up. `fill` gets the request, its milliseconds, and whether it is the first and the
  /// last.
  template <typename Fill>
  std::optional<std::string> wait_out_obstacle(std::chrono::milliseconds timeout,
                                               const Fill& fill) {
    const display::Deadline deadline = display::deadline_after(timeout);
    for (bool is_first = true;; is_first = false) {
      const std::chrono::milliseconds left = display::time_until(deadline);
      const bool is_last = left <= wire::kWatchTime;
      std::string obstacle;
      ask([&](Request request) { fill(request, display::watch_time(left), is_first, is_last); },
          [&](protocol::Reply::Reader reply) {
            if (!reply.isObstacle())
              throw Error(ErrorKind::lost_connection, "a wait got another answer");
            obstacle = wire::inert_text(reply.getObstacle().cStr());
            return true;
          });
      if (obstacle.empty()) return std::nullopt;
      if (is_last) return obstacle;
    }
  }

  std::uint64_t changes = 0;  ///< That the last `info` had seen.
};

Control::Control(const std::string& address)
    : impl_(std::make_unique<Impl>(std::make_unique<display::Link>(address, wire::Role::control))) {
}
Control::Control(Control&&) noexcept = default;
Control& Control::operator=(Control&&) noexcept = default;
Control::~Control() = default;

Image Control::screenshot() {
  return screenshot(WindowId::none);
}

Image Control::screenshot(WindowId window) {
  Image image;
  impl_->ask(
      [&](Request request) {
        request.initScreenshot().setWindow(static_cast<std::uint64_t>(window));
      },
      [&](protocol::Reply::Reader reply) {
        if (!reply.isPixels()) throw Error(ErrorKind::lost_connection, "screenshot got no pixels");
        const auto [band, rows] = wire::decode_inline(reply.getPixels());
        if (band.whole != image.size() || band.format != image.format()) {
          image = Image(band.whole, band.format);
        }
        wire::copy_pixels(rows, image.mutable_view().part(band.box()));
        return band.is_last();
      });
  return image;
}

DisplayInfo Control::info() {
  return impl_->ask_for_info([](Request request) { request.setInfo(); });
}

std::optional<DisplayInfo> Control::wait_until(
    const std::function<bool(const DisplayInfo&)>& condition, std::chrono::milliseconds timeout) {
  const display::Deadline deadline = display::deadline_after(timeout);
  DisplayInfo now = info();
  while (!condition(now)) {
    const std::chrono::milliseconds left = display::time_until(deadline);
    if (left.count() <= 0) return std::nullopt;
    now = impl_->ask_for_info([&](Request request) {
      auto watch = request.initWatch();
      watch.setChanges(impl_->changes);
      watch.setMilliseconds(display::watch_time(left));
    });
  }
  return now;
}

void Control::wait_until_idle(std::chrono::milliseconds timeout, WindowId window) {
  impl_->require(2, "waiting for idle applications");
  const auto obstacle = impl_->wait_out_obstacle(
      timeout, [&](Request request, std::uint32_t milliseconds, bool is_first, bool /*is_last*/) {
        auto out = request.initAwaitIdle();
        out.setWindow(static_cast<std::uint64_t>(window));
        out.setMilliseconds(milliseconds);
        out.setContinues(!is_first);
      });
  if (!obstacle) return;
  throw Error(ErrorKind::timeout,
              fmt::format("waited {} s in vain: {}", std::chrono::duration<double>(timeout).count(),
                          *obstacle));
}

std::optional<std::string> Control::tick(std::uint64_t count, std::chrono::milliseconds patience) {
  impl_->require(2, "a manual clock");
  std::optional<std::string> first_obstacle;
  for (std::uint64_t i = 0; i < count; ++i) {
    const auto obstacle = impl_->wait_out_obstacle(
        patience, [](Request request, std::uint32_t milliseconds, bool is_first, bool is_last) {
          auto out = request.initTick();
          out.setMilliseconds(milliseconds);
          out.setContinues(!is_first);
          out.setInsists(is_last);
        });
    if (!first_obstacle) first_obstacle = obstacle;
  }
  return first_obstacle;
}

void Control::inject(const Event& input, WindowId window) {
  wire::check_typed(input);
  if (input.kind > Event::Kind::close) impl_->require(2, "preedit text or a touch");
  impl_->perform([&](Request request) {
    auto out = request.initInject();
    out.setWindow(static_cast<std::uint64_t>(window));
    wire::encode(input, out.initInput());
  });
}

void Control::focus(WindowId window) {
  impl_->arrange(window, [](protocol::Arrange::Builder out) { out.setFocus(); });
}

void Control::move(WindowId window, Offset position) {
  impl_->arrange(window, [&](protocol::Arrange::Builder out) {
    auto to = out.initMove();
    to.setX(position.x);
    to.setY(position.y);
  });
}

void Control::resize(WindowId window, Size size) {
  impl_->arrange(window, [&](protocol::Arrange::Builder out) {
    auto to = out.initResize();
    to.setWidth(size.width);
    to.setHeight(size.height);
  });
}

void Control::close(WindowId window) {
  impl_->arrange(window, [](protocol::Arrange::Builder out) { out.setClose(); });
}

void Control::set_screen(Size size, double scale) {
  impl_->require(2, "a change of the screen");
  impl_->perform([&](Request request) {
    auto out = request.initSetScreen();
    out.setWidth(size.width);
    out.setHeight(size.height);
    out.setScale(scale);
  });
}

void Control::copy(std::span<const ClipboardItem> items) {
  display::clipboard::copy(*impl_, items);
}

std::vector<std::string> Control::paste_types() {
  return display::clipboard::types(*impl_);
}

std::optional<std::string> Control::paste(const std::string& type) {
  return display::clipboard::paste(*impl_, type);
}

}  // namespace trapeze
