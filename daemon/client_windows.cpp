// The part of a client that has windows.

#include "client.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <fmt/core.h>

#include <utility>

namespace trapeze::daemon {

void check_position(Offset position) {
  if (std::min(position.x, position.y) < -limits::kOffset ||
      std::max(position.x, position.y) > limits::kOffset) {
    throw Error(fmt::format("position: {}, {}: the limit is {} pixels from the origin", position.x,
                            position.y, limits::kOffset));
  }
}

// Returns how many ancestors the window has.
int Client::check_family(SurfaceId id, const Configuration& wanted) {
  if (const auto known = windows_.find(id); known != windows_.end()) {
    if (known->second.role != wanted.role || known->second.parent != wanted.parent)
      throw Error("role: a window keeps the role and the parent that it was made with");
    return known->second.ancestors;
  }
  if ((wanted.role == WindowRole::toplevel) != (wanted.parent == SurfaceId::none))
    throw Error("parent: a toplevel has none, and every other window needs one");
  if (wanted.parent == SurfaceId::none) return 0;

  const auto parent = windows_.find(wanted.parent);
  if (parent == windows_.end())
    throw Error(
        fmt::format("parent: surface {} has no window", static_cast<std::uint32_t>(wanted.parent)));
  // In this order, each role can carry the later ones.
  if (parent->second.role > wanted.role || parent->second.role == WindowRole::tooltip)
    throw Error("parent: a tooltip can have no children, and a popup no dialog");
  constexpr int kAncestors = 16;
  if (parent->second.ancestors == kAncestors)
    throw Error(ErrorKind::quota, fmt::format("parent: the limit is {} ancestors", kAncestors));
  return parent->second.ancestors + 1;
}

void Client::configure_window(SurfaceId id, Configuration wanted) {
  const compositor::PixelBuffer& surface = context_.buffer(id);
  if (wanted.position) check_position(*wanted.position);
  const int ancestors = check_family(id, wanted);
  const bool is_new = !windows_.contains(id);
  if (is_new && windows_.size() >= quotas_.windows) {
    throw Error(
        ErrorKind::quota,
        fmt::format("surface: one more exceeds the client's quota of {} windows", quotas_.windows));
  }
  Style& style = wanted.style;
  const std::optional<ImageView>& label = wanted.label;
  const std::uint64_t style_bytes =
      (label ? shared_.backend.bytes_for(label->size, label->format) : 0) +
      (style.input_region ? style.input_region->size() * sizeof(Box) : 0);
  const std::uint64_t frame_bytes =
      Frames().bytes_for(shared_.backend, surface.size(), surface.format());
  check_memory("surface", style_bytes + (is_new ? frame_bytes : 0));
  mailbox_.prepare();

  if (label) {
    style.label = shared_.backend.create_buffer(label->size, label->format);
    shared_.backend.write(*style.label, {}, *label);
  }
  auto shared = std::make_shared<const Style>(std::move(style));
  if (is_new) {
    const WindowId parent = ancestors > 0 ? windows_.at(wanted.parent).id : WindowId::none;
    OwnWindow& window =
        windows_[id] = {.role = wanted.role, .parent = wanted.parent, .ancestors = ancestors};
    window.id = shared_.screen.open({id_, identity_.name, &mailbox_}, id, wanted.role, parent);
  }
  windows_.at(id).style_bytes = style_bytes;
  change(id, [&](WindowStack& stack, Window& window) {
    stack.restyle(window, std::move(shared));
    if (wanted.position && window.is_free()) stack.move(window, *wanted.position);
  });
}

void Client::set_state(SurfaceId id, WindowState state) {
  if (window_of(id).role != WindowRole::toplevel)
    throw Error("surface: only a toplevel has a state");
  const Size size = context_.buffer(id).size();
  change(id, [&](WindowStack& stack, Window& window) {
    // Before its first frame, the screen does not know the size to go back to.
    if (window.content.empty()) window.content = Box::of(size, window.content.origin());
    stack.set_state(window, state);
  });
}

void Client::set_cursor(SurfaceId id, Cursor cursor) {
  OwnWindow& own = window_of(id);
  if (!cursor.image.bytes().empty()) check_memory("pixels", cursor.image.bytes().size());
  own.cursor_bytes = cursor.image.bytes().size();
  auto shared = std::make_shared<const Cursor>(std::move(cursor));
  change(id, [&](WindowStack& /*stack*/, Window& window) { window.cursor.swap(shared); });
}

void Client::set_icon(SurfaceId id, Image image) {
  OwnWindow& own = window_of(id);
  const std::uint64_t bytes = 2 * shared_.backend.bytes_for(image.size(), image.format());
  check_memory("pixels", bytes);
  auto buffer = shared_.backend.create_buffer(image.size(), image.format());
  shared_.backend.write(*buffer, {}, image.view());
  auto icon = std::make_shared<const Icon>(Icon{std::move(image), std::move(buffer)});
  own.icon_bytes = bytes;
  change(id, [&](WindowStack& stack, Window& window) { stack.set_icon(window, std::move(icon)); });
}

void Client::set_caret(SurfaceId id, const Box& caret) {
  change(id, [&](WindowStack& /*stack*/, Window& window) { window.caret = caret; });
}

void Client::change(SurfaceId id, const std::function<void(WindowStack&, Window&)>& change) {
  OwnWindow& window = window_of(id);
  charge(id, window);
  shared_.screen.change(window.id, change);
  note_screen_change();
}

void Client::present(SurfaceId id) {
  OwnWindow& window = window_of(id);
  window.frames.present(shared_.backend, context_.buffer(id), shared_.screen, window.id);
  charge(id, window);
  note_screen_change();
}

void Client::request_frame(SurfaceId id) {
  shared_.screen.request_frame(window_of(id).id);
}

Client::OwnWindow& Client::window_of(SurfaceId id) {
  context_.buffer(id);
  const auto window = windows_.find(id);
  if (window == windows_.end()) {
    throw Error(fmt::format("surface: {} has no window", static_cast<std::uint32_t>(id)));
  }
  return window->second;
}

void Client::charge(SurfaceId id, OwnWindow& window) {
  const compositor::PixelBuffer& surface = context_.buffer(id);
  const std::uint64_t bytes =
      window.frames.bytes_for(shared_.backend, surface.size(), surface.format()) +
      window.extra_bytes();
  windows_bytes_ += bytes - std::exchange(window.charged_bytes, bytes);
}

}  // namespace trapeze::daemon
