#include <trapeze/window.h>

namespace trapeze {

Window::Window(const std::shared_ptr<Device>& device, Size extent, const WindowOptions& options)
    : Surface(device, extent, Format::argb32, device ? device->scale() : 1),
      options_(std::make_shared<WindowOptions>()) {
  configure(options);
}

void Window::configure(const WindowOptions& options) const {
  device()->configure_window(id(), options);
  *options_ = options;
  options_->position.reset();
}

void Window::set_title(const std::string& title) const {
  WindowOptions changed = options();
  changed.title = title;
  configure(changed);
}

void Window::resize(Size extent) const {
  set_extent(extent);
}

void Window::present() const {
  device()->present(id());
}

void Window::request_frame() const {
  device()->request_frame(id());
}

}  // namespace trapeze
