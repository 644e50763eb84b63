#include "subcommands.h"

#include <trapeze/canvas.h>
#include <trapeze/display.h>
#include <trapeze/window.h>
#include <wire/address.h>
#include <wire/migration.h>

#include "terminal.h"

namespace trapeze::cli {

void run(const Picture& script, const std::string& display, const ConnectOptions& options) {
  run_script(script, connect(display, options));
}

void show(const Picture& picture, const std::string& display, const ConnectOptions& options) {
  const std::shared_ptr<Display> device = connect(display, options);
  Picture scaled = picture;
  scaled.scale = device->scale();
  const Surface content = draw_picture(scaled, device).surface;
  const std::string title = printable(std::filesystem::path(picture.file).filename().string());
  const Window window(device, content.extent(), {.title = title});
  Canvas canvas(window);
  canvas.set_source(Source(content).extended(Extend::pad));
  canvas.paint();
  window.present();
  device->sync();
  device->wait_for_close();
}

void migrate(int pid, const std::string& address) {
  // The application has a working folder and an environment of its own.
  wire::ask_to_migrate(pid, wire::fixed_address(address));
}

void screenshot(const std::string& output, std::optional<WindowId> window,
                const std::string& display) {
  Control control(display);
  save(window ? control.screenshot(*window) : control.screenshot(), output);
}

}  // namespace trapeze::cli
