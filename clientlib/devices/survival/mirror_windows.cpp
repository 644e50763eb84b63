#include "mirror_windows.h"

#include <wire/quotas.h>
#include <wire/window.h>
#include <wire/window_requests.h>

#include <algorithm>
#include <utility>

namespace trapeze::display {
namespace {

using Which = protocol::Request::Which;

template <typename Reader>
std::unique_ptr<capnp::MallocMessageBuilder> keep(Reader in) {
  auto copy = std::make_unique<capnp::MallocMessageBuilder>(in.totalSize().wordCount + 1);
  copy->setRoot(in);
  return copy;
}

void copy_extra(protocol::Request::Reader in, Request out) {
  if (in.isSetCursor()) out.setSetCursor(in.getSetCursor());
  if (in.isSetIcon()) out.setSetIcon(in.getSetIcon());
  if (in.isSetCaret()) out.setSetCaret(in.getSetCaret());
}

}  // namespace

void MirrorWindows::apply(protocol::Request::Reader request, const Terms& terms,
                          const std::function<void(SurfaceId)>& check_surface) {
  const auto window_of = [&](std::uint32_t surface) -> Window& {
    check_surface(SurfaceId{surface});
    const auto found = windows_.find(SurfaceId{surface});
    if (found == windows_.end()) wire::refuse_windowless(SurfaceId{surface});
    return found->second;
  };
  const auto keep_extra = [&](auto in) {
    window_of(in.getSurface()).extras[request.which()] = keep(request);
  };
  switch (request.which()) {
    case Which::CONFIGURE_WINDOW:
      check_surface(SurfaceId{request.getConfigureWindow().getSurface()});
      return configure(request.getConfigureWindow(), terms);
    case Which::PRESENT:
      if (Window& window = window_of(request.getPresent()); !window.rank)
        window.rank = next_rank_++;
      return;
    case Which::REQUEST_FRAME:
      window_of(request.getRequestFrame()).wants_frame = true;
      return;
    case Which::SET_STATE: {
      const WindowState state = wire::decode(request.getSetState().getState());
      Window& window = window_of(request.getSetState().getSurface());
      wire::check_has_state(window.lineage);
      window.wanted_state = state;
      return;
    }
    case Which::SET_CURSOR:
      wire::decode(request.getSetCursor());
      return keep_extra(request.getSetCursor());
    case Which::SET_ICON:
      return keep_extra(request.getSetIcon());
    case Which::SET_CARET:
      wire::decode(request.getSetCaret().getCaret(), "caret");
      return keep_extra(request.getSetCaret());
    default:
      return;
  }
}

void MirrorWindows::configure(protocol::ConfigureWindow::Reader in, const Terms& terms) {
  const SurfaceId id{in.getSurface()};
  const wire::WindowConfiguration wanted = wire::decode(in);
  const auto lineage_of = [&](SurfaceId surface) {
    const auto found = windows_.find(surface);
    return found != windows_.end() ? &found->second.lineage : nullptr;
  };
  const Lineage lineage = check_lineage(wanted, lineage_of(id), lineage_of(wanted.parent));
  const bool is_new = !windows_.contains(id);
  if (is_new) wire::check_window_quota(windows_.size(), terms.limits);

  Window& window = windows_[id];
  if (is_new) {
    const bool is_closed = lineage.ancestors > 0 && windows_.at(lineage.parent).arranged.is_closed;
    window = {.lineage = lineage, .arranged = {.surface = id, .is_closed = is_closed}};
  }
  window.scale = terms.scale;
  window.configuration = keep(in);
  if (wanted.position) window.wanted_position = wanted.position;
}

void MirrorWindows::remove(SurfaceId id) {
  if (!windows_.contains(id)) return;
  close(id);
  windows_.erase(id);
  for (auto& [surface, window] : windows_) window.is_orphan |= window.lineage.parent == id;
}

void MirrorWindows::close(SurfaceId id) {
  if (std::exchange(windows_.at(id).arranged.is_closed, true)) return;
  for (const auto& [surface, window] : windows_) {
    if (window.lineage.parent == id) close(surface);
  }
}

void MirrorWindows::note(Event::Kind kind, SurfaceId id) {
  const auto found = windows_.find(id);
  if (found == windows_.end()) return;
  found->second.wants_frame = false;
  if (kind != Event::Kind::close) return;
  close(id);
  found->second.is_known_closed = true;
}

void MirrorWindows::note(std::span<const ArrangedWindow> arrangement) {
  std::uint64_t rank = 0;
  for (const ArrangedWindow& reported : arrangement) {
    const auto found = windows_.find(reported.surface);
    if (found == windows_.end() || !found->second.rank) continue;
    Window& window = found->second;
    window.arranged.content = reported.content;
    window.arranged.state = reported.state;
    window.wanted_position.reset();
    window.wanted_state.reset();
    window.rank = rank++;
  }
}

std::vector<SurfaceId> MirrorWindows::close_unattended() {
  for (const auto& [id, window] : windows_) {
    if (window.lineage.role == WindowRole::popup) close(id);
  }
  std::vector<SurfaceId> news;
  for (auto& [id, window] : windows_) {
    if (window.arranged.is_closed && !std::exchange(window.is_known_closed, true))
      news.push_back(id);
  }
  return news;
}

std::vector<SurfaceId> MirrorWindows::open_windows() const {
  std::vector<SurfaceId> open;
  for (const auto& [id, window] : windows_) {
    if (!window.arranged.is_closed) open.push_back(id);
  }
  return open;
}

void MirrorWindows::restore(const AddRequest& add, const Terms& terms, DrawLabel draw_label) const {
  const bool is_old = terms.version < 2;
  std::vector<const Window*> all;
  for (const auto& [id, window] : windows_) all.push_back(&window);
  std::ranges::stable_sort(all, {}, [](const Window* window) { return window->lineage.ancestors; });

  std::vector<ArrangedWindow> returning;
  for (const Window* window : all) {
    restore_configuration(*window, add(), terms, draw_label);
    if (is_old) continue;
    for (const auto& [kind, extra] : window->extras)
      copy_extra(extra->getRoot<protocol::Request>(), add());
    if (window->rank || window->arranged.is_closed) returning.push_back(window->arranged);
  }
  std::ranges::reverse(returning);
  if (!is_old) wire::encode(returning, add().initRestore(static_cast<unsigned>(returning.size())));

  // The daemon reports on no tooltip, so each keeps a rank above its parent's.
  std::ranges::stable_sort(all, {}, &Window::rank);
  for (const Window* window : all) {
    if (window->arranged.is_closed) continue;
    const std::uint32_t surface = number(window->arranged.surface);
    if (window->wanted_state && !is_old) {
      auto out = add().initSetState();
      out.setSurface(surface);
      out.setState(static_cast<protocol::WindowState>(*window->wanted_state));
    }
    if (window->rank) add().setPresent(surface);
    if (window->wants_frame) add().setRequestFrame(surface);
  }
}

void MirrorWindows::restore_configuration(const Window& window, Request request, const Terms& terms,
                                          DrawLabel draw_label) {
  request.setConfigureWindow(window.configuration->getRoot<protocol::ConfigureWindow>());
  auto out = request.getConfigureWindow();
  if (window.is_orphan) {
    out.setRole(protocol::WindowRole::TOPLEVEL);
    out.setParent(0);
  }

  std::optional<Offset> position = window.wanted_position;
  if (terms.version < 2) {
    const bool is_too_new = window.lineage.role > WindowRole::dialog || out.hasInputRegion();
    if (is_too_new && !window.arranged.is_closed) {
      throw Error(
          ErrorKind::unsupported,
          "a tooltip or an input region needs version 2 of the protocol, and it speaks version 1");
    }
    if (!position && !window.arranged.content.empty()) position = window.arranged.content.origin();
  }
  out.disownPosition();
  if (position) {
    out.initPosition().setX(position->x);
    out.getPosition().setY(position->y);
  }

  if (window.scale == terms.scale) return;
  out.disownLabel();
  const auto title = out.getTitle();
  if (const auto label = draw_label({title.cStr(), title.size()}, terms.scale))
    wire::encode_whole(label->view(), out.initLabel());
}

}  // namespace trapeze::display
