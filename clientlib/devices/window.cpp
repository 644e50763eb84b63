#include <trapeze/window.h>

#include "device_state.h"

#include <wire/window.h>

namespace trapeze {
namespace {

double scale_of(const std::shared_ptr<Device>& device) {
  return device ? device->scale() : 1;
}

}  // namespace

struct Window::Options : Tentative<WindowOptions> {
  Options() : Tentative(WindowOptions{}) {}
};

Window::Window(const std::shared_ptr<Device>& device, Size extent, const WindowOptions& options)
    : Surface(options.seamless ? seamless(device, extent, scale_of(device))
                               : Surface(device, extent, Format::argb32, scale_of(device))),
      options_(std::make_shared<Options>()) {
  configure(options);
}

const WindowOptions& Window::options() const {
  return options_->get();
}

void Window::configure(const WindowOptions& options) const {
  WindowOptions lasting = options;
  lasting.position.reset();
  options_->set(std::move(lasting), *DeviceState::of(*device()).assumptions,
                [&] { device()->configure_window(id(), options); });
}

void Window::set_title(const std::string& title) const {
  WindowOptions changed = options();
  changed.title = title;
  configure(changed);
}

void Window::resize(Size extent) const {
  set_extent(extent);
}

void Window::set_state(WindowState state) const {
  device()->set_window_state(id(), state);
}

void Window::set_cursor(const PointerShape& shape) const {
  if (shape.image.bytes().empty()) wire::check_cursor_name(shape.name);
  device()->set_cursor(id(), shape);
}

void Window::set_icon(const Image& icon) const {
  wire::check_icon_size(icon.size(), "icon");
  device()->set_icon(id(), icon);
}

void Window::set_caret(const Rect& caret) const {
  device()->set_caret(id(), caret);
}

void Window::present() const {
  device()->present(id());
}

void Window::request_frame() const {
  device()->request_frame(id());
}

}  // namespace trapeze
