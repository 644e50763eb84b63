#include "follower.h"

#include <wire/window.h>
#include <wire/window_requests.h>

#include <algorithm>
#include <thread>

#include "control.h"

namespace trapeze::daemon {

std::optional<std::vector<Box>> Follower::wait(protocol::Follow::Reader in) {
  Screen& screen = shared_.screen;
  if (WindowId{in.getWindow()} != view_.window) {
    view_ = {WindowId{in.getWindow()}};
    changes_.reset();
  }
  const std::chrono::milliseconds patience = control::patience_for(in.getMilliseconds());
  if (changes_ && !screen.wait_for_change(*changes_, patience)) return std::nullopt;
  std::this_thread::sleep_until(std::min(next_refresh_, Clock::now() + patience));

  const Clock::time_point now = Clock::now();
  const std::uint64_t changes = screen.changes();
  // An update that fails halfway has lost its place, so the next one starts afresh.
  View view = std::exchange(view_, {view_.window});
  changes_.reset();
  std::optional<Damage> damage = screen.update(view);
  if (!damage) control::throw_no_window(in.getWindow());
  view_ = std::move(view);
  changes_ = changes;
  // As on an output, an animation keeps its beat, and the first change after a rest shows at once.
  const auto period =
      Clock::duration(std::chrono::seconds(1)) / std::max(shared_.constants.refresh_hz, 1U);
  if (!damage->boxes().empty() && now >= next_refresh_)
    next_refresh_ = (now - next_refresh_ < period ? next_refresh_ : now) + period;
  return damage->take();
}

void Follower::describe(std::span<const Box> boxes, protocol::View::Builder out) {
  out.setWidth(picture().size().width);
  out.setHeight(picture().size().height);
  out.setFormat(static_cast<protocol::Format>(picture().format()));
  auto list = out.initBoxes(static_cast<unsigned>(boxes.size()));
  for (unsigned i = 0; i < list.size(); ++i) wire::encode(boxes[i], list[i]);
  control::describe(shared_, out.initInfo());

  const auto last = std::exchange(cursor_, shared_.screen.feedback().cursor);
  const bool has_image = !cursor_->image.bytes().empty();
  if (!last || (has_image ? last != cursor_ : last->name != cursor_->name))
    wire::encode(*cursor_, out.initCursor());
}

}  // namespace trapeze::daemon
