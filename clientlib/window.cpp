#include <trapeze/window.h>

#include <utility>

namespace trapeze {

Window::Window(std::shared_ptr<Device> device, Size size, const WindowOptions& options)
    : Surface(std::move(device), size) {
  this->device()->configure_window(id(), options);
}

void Window::set_title(const std::string& title) const {
  device()->configure_window(id(), {.title = title});
}

void Window::present() const {
  device()->present(id());
}

}  // namespace trapeze
