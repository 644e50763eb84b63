#pragma once

#include <trapeze.capnp.h>
#include <trapeze/clipboard.h>
#include <trapeze/geometry.h>

#include <span>
#include <string_view>
#include <vector>

// What windows and the clipboard send. Each check throws an `Error` that reads `field: cause`.

namespace trapeze::wire {

void encode(const Box& box, protocol::Box::Builder out);
/// Checks that it is upright, and near enough to the origin to be moved without overflow.
Box decode(protocol::Box::Reader in, std::string_view field);

void check_cursor_name(std::string_view name);
void check_icon_size(Size size, std::string_view field);
void check_input_region(std::size_t rectangles);

void check_type(std::string_view type);
void check_items(std::span<const ClipboardItem> items);
/// The list has the items' size.
void encode(std::span<const ClipboardItem> items,
            capnp::List<protocol::ClipboardItem>::Builder out);
/// Checks them too.
std::vector<ClipboardItem> decode(capnp::List<protocol::ClipboardItem>::Reader in);

}  // namespace trapeze::wire
