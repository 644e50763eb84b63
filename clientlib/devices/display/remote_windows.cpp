#include "remote_windows.h"

#include <wire/drawing.h>
#include <wire/pixels.h>
#include <wire/window.h>
#include <wire/window_requests.h>

#include <algorithm>
#include <climits>
#include <cmath>

namespace trapeze::display {
namespace {

int nearest(double value) {
  if (std::isnan(value)) throw Error("a window's rectangles must be numbers");
  return static_cast<int>(std::clamp<double>(std::round(value), INT_MIN, INT_MAX));
}

Box in_pixels(const Rect& rect, double scale) {
  return {nearest(rect.x * scale), nearest(rect.y * scale), nearest(rect.right() * scale),
          nearest(rect.bottom() * scale)};
}

Image as_icon(const Image& image, std::string_view field) {
  wire::check_icon_size(image.size(), field);
  Image icon(image.size());
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) icon.set_pixel(x, y, image.pixel(x, y));
  }
  return icon;
}

}  // namespace

void RemoteWindows::configure(SurfaceId id, const WindowOptions& options) {
  wire::check_title(options.title);
  wire::check_title(options.application);
  if (options.role > WindowRole::dialog) connection_.require(2, "a popup or a tooltip");
  if (options.input_region) connection_.require(2, "an input region");

  const double scale = scale_of(id);
  const Box anchor = in_pixels(options.anchor, scale_of(options.parent));
  std::vector<Box> region;
  if (options.input_region) {
    wire::check_input_region(options.input_region->size());
    for (const Rect& part : *options.input_region) region.push_back(in_pixels(part, scale));
  }
  const std::optional<Image> label = draw_label_(options.title, connection_.terms().scale);

  scales_.emplace(id, scale);
  connection_.post([&](protocol::Request::Builder request) {
    auto out = request.initConfigureWindow();
    out.setSurface(static_cast<std::uint32_t>(id));
    out.setTitle({options.title.c_str(), options.title.size()});
    if (label) wire::encode_whole(label->view(), out.initLabel());
    out.setResizable(options.resizable);
    out.setLeastWidth(nearest(options.least_extent.width * scale));
    out.setLeastHeight(nearest(options.least_extent.height * scale));
    out.setConfirmsClose(options.confirms_close);
    if (options.position) {
      auto position = out.initPosition();
      position.setX(nearest(options.position->x * scale));
      position.setY(nearest(options.position->y * scale));
    }
    out.setRole(static_cast<protocol::WindowRole>(options.role));
    out.setParent(static_cast<std::uint32_t>(options.parent));
    if (anchor != Box{}) wire::encode(anchor, out.initAnchor());
    out.setSide(static_cast<protocol::PopupSide>(options.side));
    if (!options.application.empty()) out.setApplication(options.application);
    out.setTakesTouch(options.takes_touch);
    if (options.input_region) {
      auto boxes = out.initInputRegion(static_cast<unsigned>(region.size()));
      for (unsigned i = 0; i < boxes.size(); ++i) wire::encode(region[i], boxes[i]);
    }
  });
}

void RemoteWindows::set_state(SurfaceId id, WindowState state) {
  connection_.require(2, "a fullscreen or maximized window");
  connection_.post([&](protocol::Request::Builder request) {
    auto out = request.initSetState();
    out.setSurface(static_cast<std::uint32_t>(id));
    out.setState(static_cast<protocol::WindowState>(state));
  });
}

void RemoteWindows::set_cursor(SurfaceId id, const PointerShape& shape) {
  const bool has_image = !shape.image.bytes().empty();
  const Cursor cursor{shape.name, has_image ? as_icon(shape.image, "cursor") : Image(),
                      shape.hotspot};
  if (!has_image) wire::check_cursor_name(shape.name);
  if (connection_.terms().version < 2) return;
  connection_.post([&](protocol::Request::Builder request) {
    auto out = request.initSetCursor();
    out.setSurface(static_cast<std::uint32_t>(id));
    wire::encode(cursor, out);
  });
}

void RemoteWindows::set_icon(SurfaceId id, const Image& icon) {
  const Image image = as_icon(icon, "icon");
  if (connection_.terms().version < 2) return;
  connection_.post([&](protocol::Request::Builder request) {
    auto out = request.initSetIcon();
    out.setSurface(static_cast<std::uint32_t>(id));
    wire::encode_whole(image.view(), out.initPixels());
  });
}

void RemoteWindows::set_caret(SurfaceId id, const Rect& caret) {
  const Box box = in_pixels(caret, scale_of(id));
  if (connection_.terms().version < 2) return;
  connection_.post([&](protocol::Request::Builder request) {
    auto out = request.initSetCaret();
    out.setSurface(static_cast<std::uint32_t>(id));
    wire::encode(box, out.initCaret());
  });
}

std::optional<Event> RemoteWindows::next_event(Deadline deadline) {
  std::optional<Event> event = connection_.next_event(deadline);
  const auto is_for_freed_window = [&] {
    return event && event->kind < Event::Kind::disconnected && !scales_.contains(event->window);
  };
  while (is_for_freed_window()) event = connection_.next_event(deadline);
  if (event) {
    const double scale = scale_of(event->window);
    event->position = event->position / scale;
    event->size = {nearest(event->size.width / scale), nearest(event->size.height / scale)};
  }
  return event;
}

double RemoteWindows::scale_of(SurfaceId id) const {
  const auto found = scales_.find(id);
  return found != scales_.end() ? found->second : connection_.terms().scale;
}

}  // namespace trapeze::display
