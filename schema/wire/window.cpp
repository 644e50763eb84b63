#include <wire/window.h>

#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <wire/inert_text.h>
#include <wire/sizes.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace trapeze::wire {
namespace {

constexpr auto kCursorNames = std::to_array<std::string_view>(
    {"alias",    "all-scroll",    "auto",        "cell",      "col-resize", "context-menu",
     "copy",     "crosshair",     "default",     "e-resize",  "ew-resize",  "grab",
     "grabbing", "help",          "move",        "n-resize",  "ne-resize",  "nesw-resize",
     "no-drop",  "none",          "not-allowed", "ns-resize", "nw-resize",  "nwse-resize",
     "pointer",  "progress",      "row-resize",  "s-resize",  "se-resize",  "sw-resize",
     "text",     "vertical-text", "w-resize",    "wait",      "zoom-in",    "zoom-out"});

void check_item_count(std::size_t count) {
  if (count > kClipboardItems)
    throw Error(ErrorKind::quota,
                fmt::format("items: {}: the limit is {}", count, kClipboardItems));
}

}  // namespace

void encode(const Box& box, protocol::Box::Builder out) {
  out.setLeft(box.left);
  out.setTop(box.top);
  out.setRight(box.right);
  out.setBottom(box.bottom);
}

Box decode(protocol::Box::Reader in, std::string_view field) {
  constexpr Box kNear{-limits::kOffset, -limits::kOffset, limits::kOffset, limits::kOffset};
  const Box box{in.getLeft(), in.getTop(), in.getRight(), in.getBottom()};
  if (box.left > box.right || box.top > box.bottom || !kNear.contains(box)) {
    throw Error(
        fmt::format("{}: it must have no negative side, and lie within {} pixels of the origin",
                    field, limits::kOffset));
  }
  return box;
}

void check_cursor_name(std::string_view name) {
  if (std::ranges::find(kCursorNames, name) != kCursorNames.end()) return;
  throw Error(
      fmt::format("name: '{}' is not one of CSS's cursors, such as default, text or pointer",
                  inert_text(name.substr(0, 60))));
}

void check_icon_size(Size size, std::string_view field) {
  if (std::min(size.width, size.height) >= 1 && std::max(size.width, size.height) <= kIconSide)
    return;
  throw Error(fmt::format("{}: {}x{}: each side must be from 1 to {}", field, size.width,
                          size.height, kIconSide));
}

void check_input_region(std::size_t rectangles) {
  if (rectangles <= kInputRectangles) return;
  throw Error(ErrorKind::quota, fmt::format("inputRegion: {} rectangles: the limit is {}",
                                            rectangles, kInputRectangles));
}

void check_type(std::string_view type) {
  const auto is_printable = [](char letter) { return letter >= ' ' && letter <= '~'; };
  if (type.size() <= kTypeBytes && type.find('/') != type.npos &&
      std::ranges::all_of(type, is_printable))
    return;
  throw Error(fmt::format("type: '{}' is not a MIME type of at most {} bytes, such as image/png",
                          inert_text(type.substr(0, 60)), kTypeBytes));
}

void check_items(std::span<const ClipboardItem> items) {
  check_item_count(items.size());
  std::size_t bytes = 0;
  for (const ClipboardItem& item : items) {
    check_type(item.type);
    bytes += item.bytes.size();
  }
  if (bytes > kClipboardBytes) {
    throw Error(ErrorKind::quota, fmt::format("items: {} bytes: the clipboard's limit is {}", bytes,
                                              kClipboardBytes));
  }
}

void encode(std::span<const ClipboardItem> items,
            capnp::List<protocol::ClipboardItem>::Builder out) {
  for (unsigned i = 0; i < out.size(); ++i) {
    out[i].setType(items[i].type);
    out[i].setBytes(kj::arrayPtr(items[i].bytes.data(), items[i].bytes.size()).asBytes());
  }
}

std::vector<ClipboardItem> decode(capnp::List<protocol::ClipboardItem>::Reader in) {
  check_item_count(in.size());
  std::vector<ClipboardItem> items;
  for (const auto item : in) {
    const auto bytes = item.getBytes().asChars();
    items.push_back({item.getType(), {bytes.begin(), bytes.size()}});
  }
  check_items(items);
  return items;
}

}  // namespace trapeze::wire
