#include <wire/window_requests.h>

#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <wire/drawing.h>
#include <wire/inert_text.h>
#include <wire/pixels.h>
#include <wire/sizes.h>
#include <wire/window.h>

#include <fmt/core.h>

namespace trapeze::wire {
namespace {

ImageView checked_label(protocol::Pixels::Reader in) {
  const ImageView label = decode_whole(in, "label");
  if (label.format != Format::a8 || !Box::of(kLabelSize).contains(Box::of(label.size))) {
    throw Error(fmt::format("label: it must be a8, and the limit is {}x{}", kLabelSize.width,
                            kLabelSize.height));
  }
  return label;
}

Image checked_icon(protocol::Pixels::Reader in) {
  const ImageView pixels = decode_whole(in, "pixels");
  if (pixels.format != Format::argb32) throw Error("pixels: they must be argb32");
  check_icon_size(pixels.size, "pixels");
  Image image(pixels.size);
  copy_pixels(pixels, image.mutable_view());
  return image;
}

std::string checked_text(capnp::Text::Reader in) {
  const std::string_view text(in.cStr(), in.size());
  check_title(text);
  return inert_text(text);
}

template <typename Plain, typename Wire>
Plain checked_enum(Wire value, Plain last, std::string_view field) {
  const auto number = static_cast<int>(value);
  if (number > static_cast<int>(last))
    throw Error(ErrorKind::unsupported, fmt::format("{}: {} is unknown", field, number));
  return static_cast<Plain>(number);
}

}  // namespace

WindowConfiguration decode(protocol::ConfigureWindow::Reader in) {
  WindowConfiguration wanted{.style = {.title = checked_text(in.getTitle()),
                                       .resizable = in.getResizable(),
                                       .least_size = {in.getLeastWidth(), in.getLeastHeight()},
                                       .confirms_close = in.getConfirmsClose(),
                                       .anchor = decode(in.getAnchor(), "anchor"),
                                       .side = checked_enum(in.getSide(), PopupSide::left, "side"),
                                       .application = checked_text(in.getApplication()),
                                       .takes_touch = in.getTakesTouch()},
                             .role = checked_enum(in.getRole(), WindowRole::tooltip, "role"),
                             .parent = SurfaceId{in.getParent()}};
  if (in.hasLabel()) wanted.label = checked_label(in.getLabel());
  if (in.hasPosition()) {
    wanted.position = {in.getPosition().getX(), in.getPosition().getY()};
    check_position(*wanted.position);
  }
  if (in.hasInputRegion()) {
    const auto boxes = in.getInputRegion();
    check_input_region(boxes.size());
    auto& region = wanted.style.input_region.emplace();
    for (const auto box : boxes) region.push_back(decode(box, "inputRegion"));
  }
  return wanted;
}

WindowState decode(protocol::WindowState in) {
  return checked_enum(in, WindowState::fullscreen, "state");
}

Cursor decode(protocol::SetCursor::Reader in) {
  if (!in.hasPixels()) {
    Cursor named{in.getName()};
    check_cursor_name(named.name);
    return named;
  }
  Image image = checked_icon(in.getPixels());
  const auto [width, height] = image.size();
  const Offset hotspot{in.getHotspot().getX(), in.getHotspot().getY()};
  if (hotspot.x < 0 || hotspot.y < 0 || hotspot.x >= width || hotspot.y >= height)
    throw Error("hotspot: it must lie in the image");
  return {"image", std::move(image), hotspot};
}

void encode(const Cursor& cursor, protocol::SetCursor::Builder out) {
  if (cursor.image.bytes().empty()) return out.setName(cursor.name);
  encode_whole(cursor.image.view(), out.initPixels());
  auto hotspot = out.initHotspot();
  hotspot.setX(cursor.hotspot.x);
  hotspot.setY(cursor.hotspot.y);
}

Image decode(protocol::SetIcon::Reader in) {
  return checked_icon(in.getPixels());
}

void encode(std::span<const ArrangedWindow> windows,
            capnp::List<protocol::ArrangedWindow>::Builder out) {
  constexpr Box kNear{-limits::kOffset, -limits::kOffset, limits::kOffset, limits::kOffset};
  for (unsigned i = 0; i < out.size(); ++i) {
    out[i].setSurface(static_cast<std::uint32_t>(windows[i].surface));
    encode(intersection(windows[i].content, kNear), out[i].initContent());
    out[i].setState(static_cast<protocol::WindowState>(windows[i].state));
    out[i].setClosed(windows[i].is_closed);
  }
}

std::vector<ArrangedWindow> decode(capnp::List<protocol::ArrangedWindow>::Reader in) {
  constexpr unsigned kMost = 1 << 16;
  if (in.size() > kMost)
    throw Error(ErrorKind::quota, fmt::format("{} windows: the limit is {}", in.size(), kMost));
  std::vector<ArrangedWindow> windows;
  for (const auto window : in) {
    windows.push_back({SurfaceId{window.getSurface()}, decode(window.getContent(), "content"),
                       decode(window.getState()), window.getClosed()});
  }
  return windows;
}

Lineage check_lineage(const WindowConfiguration& wanted, const Lineage* own,
                      const Lineage* parent) {
  if (own != nullptr) {
    if (own->role != wanted.role || own->parent != wanted.parent)
      throw Error("role: a window keeps the role and the parent that it was made with");
    return *own;
  }
  if ((wanted.role == WindowRole::toplevel) != (wanted.parent == SurfaceId::none))
    throw Error("parent: a toplevel has none, and every other window needs one");
  if (wanted.parent == SurfaceId::none) return {};

  if (parent == nullptr)
    throw Error(
        fmt::format("parent: surface {} has no window", static_cast<std::uint32_t>(wanted.parent)));
  // In this order, each role can carry the later ones.
  if (parent->role > wanted.role || parent->role == WindowRole::tooltip)
    throw Error("parent: a tooltip can have no children, and a popup no dialog");
  constexpr int kAncestors = 16;
  if (parent->ancestors == kAncestors)
    throw Error(ErrorKind::quota, fmt::format("parent: the limit is {} ancestors", kAncestors));
  return {wanted.role, wanted.parent, parent->ancestors + 1};
}

void check_position(Offset position) {
  if (std::min(position.x, position.y) < -limits::kOffset ||
      std::max(position.x, position.y) > limits::kOffset) {
    throw Error(fmt::format("position: {}, {}: the limit is {} pixels from the origin", position.x,
                            position.y, limits::kOffset));
  }
}

void check_has_state(const Lineage& window) {
  if (window.role != WindowRole::toplevel) throw Error("surface: only a toplevel has a state");
}

void refuse_windowless(SurfaceId surface) {
  throw Error(fmt::format("surface: {} has no window", static_cast<std::uint32_t>(surface)));
}

}  // namespace trapeze::wire
