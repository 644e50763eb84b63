#include "window_requests.h"

#include <trapeze/error.h>
#include <wire/drawing.h>
#include <wire/inert_text.h>
#include <wire/pixels.h>
#include <wire/sizes.h>
#include <wire/window.h>

#include <fmt/core.h>

namespace trapeze::daemon::window_requests {
namespace {

ImageView checked_label(protocol::Pixels::Reader in) {
  const ImageView label = wire::decode_whole(in, "label");
  if (label.format != Format::a8 || !Box::of(wire::kLabelSize).contains(Box::of(label.size))) {
    throw Error(fmt::format("label: it must be a8, and the limit is {}x{}", wire::kLabelSize.width,
                            wire::kLabelSize.height));
  }
  return label;
}

Image checked_icon(protocol::Pixels::Reader in) {
  const ImageView pixels = wire::decode_whole(in, "pixels");
  if (pixels.format != Format::argb32) throw Error("pixels: they must be argb32");
  wire::check_icon_size(pixels.size, "pixels");
  Image image(pixels.size);
  wire::copy_pixels(pixels, image.mutable_view());
  return image;
}

std::string checked_text(capnp::Text::Reader in) {
  const std::string_view text(in.cStr(), in.size());
  wire::check_title(text);
  return wire::inert_text(text);
}

template <typename Plain, typename Wire>
Plain checked_enum(Wire value, Plain last, std::string_view field) {
  const auto number = static_cast<int>(value);
  if (number > static_cast<int>(last))
    throw Error(ErrorKind::unsupported, fmt::format("{}: {} is unknown", field, number));
  return static_cast<Plain>(number);
}

}  // namespace

void configure(Client& client, protocol::ConfigureWindow::Reader in) {
  Client::Configuration wanted{
      .style = {.title = checked_text(in.getTitle()),
                .resizable = in.getResizable(),
                .least_size = {in.getLeastWidth(), in.getLeastHeight()},
                .confirms_close = in.getConfirmsClose(),
                .anchor = wire::decode(in.getAnchor(), "anchor"),
                .side = checked_enum(in.getSide(), PopupSide::left, "side"),
                .application = checked_text(in.getApplication()),
                .takes_touch = in.getTakesTouch()},
      .role = checked_enum(in.getRole(), WindowRole::tooltip, "role"),
      .parent = SurfaceId{in.getParent()}};
  if (in.hasLabel()) wanted.label = checked_label(in.getLabel());
  if (in.hasPosition()) wanted.position = {in.getPosition().getX(), in.getPosition().getY()};
  if (in.hasInputRegion()) {
    const auto boxes = in.getInputRegion();
    wire::check_input_region(boxes.size());
    auto& region = wanted.style.input_region.emplace();
    for (const auto box : boxes) region.push_back(wire::decode(box, "inputRegion"));
  }
  client.configure_window(SurfaceId{in.getSurface()}, std::move(wanted));
}

void set_state(Client& client, protocol::SetState::Reader in) {
  client.set_state(SurfaceId{in.getSurface()},
                   checked_enum(in.getState(), WindowState::fullscreen, "state"));
}

void set_cursor(Client& client, protocol::SetCursor::Reader in) {
  Cursor cursor{in.getName()};
  if (in.hasPixels()) {
    cursor = {
        "image", checked_icon(in.getPixels()), {in.getHotspot().getX(), in.getHotspot().getY()}};
    const auto [width, height] = cursor.image.size();
    const auto [x, y] = cursor.hotspot;
    if (x < 0 || y < 0 || x >= width || y >= height)
      throw Error("hotspot: it must lie in the image");
  } else {
    wire::check_cursor_name(cursor.name);
  }
  client.set_cursor(SurfaceId{in.getSurface()}, std::move(cursor));
}

void set_icon(Client& client, protocol::SetIcon::Reader in) {
  client.set_icon(SurfaceId{in.getSurface()}, checked_icon(in.getPixels()));
}

void set_caret(Client& client, protocol::SetCaret::Reader in) {
  client.set_caret(SurfaceId{in.getSurface()}, wire::decode(in.getCaret(), "caret"));
}

}  // namespace trapeze::daemon::window_requests
