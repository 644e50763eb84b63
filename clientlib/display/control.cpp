#include <trapeze/display.h>
#include <trapeze/error.h>
#include <wire/display_info.h>
#include <wire/pixels.h>

#include "connection.h"

namespace trapeze {

class Control::Impl : public display::Connection {
  using Connection::Connection;
};

Control::Control(const std::string& address)
    : impl_(std::make_unique<Impl>(address, wire::Role::control)) {}
Control::Control(Control&&) noexcept = default;
Control& Control::operator=(Control&&) noexcept = default;
Control::~Control() = default;

Image Control::screenshot() {
  return screenshot(WindowId::none);
}

Image Control::screenshot(WindowId window) {
  Image image;
  impl_->ask(
      [&](protocol::Request::Builder request) {
        request.initScreenshot().setWindow(static_cast<std::uint64_t>(window));
      },
      [&](protocol::Reply::Reader reply) {
        if (!reply.isPixels()) throw Error("screenshot got no pixels");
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
  DisplayInfo info;
  impl_->ask([](protocol::Request::Builder request) { request.setInfo(); },
             [&](protocol::Reply::Reader reply) {
               if (!reply.isInfo()) throw Error("info got another answer");
               info = wire::decode(reply.getInfo());
               return true;
             });
  return info;
}

}  // namespace trapeze
