// The part of a client that has windows.

#include "client.h"

#include <trapeze/error.h>
#include <wire/quotas.h>
#include <wire/sizes.h>

#include <fmt/core.h>

#include <utility>

namespace trapeze::daemon {

void Client::configure_window(SurfaceId id, wire::WindowConfiguration wanted) {
  const compositor::PixelBuffer& surface = context_.buffer(id);
  const auto lineage_of = [&](SurfaceId window) {
    const auto found = windows_.find(window);
    return found != windows_.end() ? &found->second.lineage : nullptr;
  };
  const bool is_new = !windows_.contains(id);
  if (!is_new && windows_.at(id).came_back_closed) return;
  const Lineage lineage = check_lineage(wanted, lineage_of(id), lineage_of(wanted.parent));
  if (is_new) wire::check_window_quota(windows_.size(), quotas_);
  const std::optional<ImageView>& label = wanted.label;
  const std::optional<std::vector<Box>>& region = wanted.style.input_region;
  const std::uint64_t style_bytes =
      (label ? shared_.backend.bytes_for(label->size, label->format) : 0) +
      (region ? region->size() * sizeof(Box) : 0);
  const std::uint64_t frame_bytes =
      Frames().bytes_for(shared_.backend, surface.size(), surface.format());
  const auto kept = unclaimed_.find(id);
  if (kept != unclaimed_.end()) kept->second.give_back_memory();
  try {
    check_memory("surface", style_bytes + (is_new ? frame_bytes : 0));
  } catch (const Error&) {
    unclaimed_.erase(id);
    throw;
  }
  mailbox_.prepare();

  Style style{std::move(wanted.style)};
  if (label) {
    style.label = shared_.backend.create_buffer(label->size, label->format);
    shared_.backend.write(*style.label, {}, *label);
  }
  auto shared = std::make_shared<const Style>(std::move(style));
  if (is_new) {
    open_window(id, lineage);
    shared_.screen.add_respondent(connection_.id, mailbox_, windows_.at(id).id);
  }
  windows_.at(id).style_bytes = style_bytes;
  change(id, [&](WindowStack& stack, Window& window) {
    stack.restyle(window, std::move(shared));
    if (wanted.position && window.is_free()) stack.move(window, *wanted.position);
  });
}

void Client::open_window(SurfaceId id, const Lineage& lineage) {
  Owner owner{connection_.id, connection_.identity.name, &mailbox_, survives()};
  const auto kept = unclaimed_.extract(id);
  if (kept && kept.mapped().lineage() == lineage) {
    OwnWindow& own = windows_[id] = {kept.mapped().claim()};
    own.frames.add_damage(context_.buffer(id).bounds());
    // The client sets again what it still has, and is charged for that.
    return change(id, [&](WindowStack& stack, Window& window) {
      window.owner = owner;
      window.cursor.reset();
      stack.set_icon(window, nullptr);
    });
  }
  const WindowId parent = lineage.ancestors > 0 ? windows_.at(lineage.parent).id : WindowId::none;
  OwnWindow& own = windows_[id] = {{.lineage = lineage}};
  own.id = shared_.screen.open(std::move(owner), id, lineage.role, parent);
}

void Client::set_state(SurfaceId id, WindowState state) {
  wire::check_has_state(window_of(id).lineage);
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

void Client::survive(const std::string& key, bool is_direct) {
  if (key.size() != wire::kKeyBytes)
    throw Error(fmt::format("a key has {} bytes", wire::kKeyBytes));
  if (survives() || !windows_.empty()) throw Error("it comes once, and before any window");
  unclaimed_ = shared_.survivors.enter(connection_, key, is_direct);
  key_ = key;
}

void Client::restore(std::span<const ArrangedWindow> windows) {
  if (!survives()) throw Error("it needs an earlier survive");
  if (windows.size() > windows_.size()) throw Error("it lists more windows than the client has");
  for (const ArrangedWindow& saved : windows) window_of(saved.surface);
  for (const ArrangedWindow& saved : windows) {
    window_of(saved.surface).came_back_closed = saved.is_closed;
    change(saved.surface,
           [&](WindowStack& stack, Window& window) { stack.restore(window, saved); });
  }
  unclaimed_.clear();
  shared_.screen.arrange([&](WindowStack& stack) { stack.set_stale(connection_.id, false); });
}

void Client::leave() {
  for (const auto& [surface, window] : std::exchange(windows_, {}))
    shared_.screen.remove(window.id);
  windows_bytes_ = 0;
  unclaimed_.clear();
}

Client::OwnWindow& Client::window_of(SurfaceId id) {
  context_.buffer(id);
  const auto window = windows_.find(id);
  if (window == windows_.end()) wire::refuse_windowless(id);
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
