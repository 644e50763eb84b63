#include <trapeze/error.h>
#include <trapeze/watcher.h>
#include <wire/display_info.h>
#include <wire/pixels.h>
#include <wire/window.h>
#include <wire/window_requests.h>

#include <vector>

#include "connection.h"
#include "link.h"

namespace trapeze {

class Watcher::Impl {
 public:
  Impl(const std::string& address, WindowId window)
      : connection_(std::make_unique<display::Link>(address, wire::Role::watch)), window_(window) {
    connection_.require(2, "watching a display");
  }

  bool follow(std::uint32_t milliseconds) {
    damage.clear();
    bool has_changed = false;
    std::size_t boxes_done = 0;
    connection_.ask(
        [&](protocol::Request::Builder request) {
          auto out = request.initFollow();
          out.setWindow(static_cast<std::uint64_t>(window_));
          out.setMilliseconds(milliseconds);
        },
        [&](protocol::Reply::Reader reply) {
          if (reply.isView() && !std::exchange(has_changed, true)) take(reply.getView());
          if (reply.isPixels() && boxes_done < damage.size())
            boxes_done += take(reply.getPixels(), damage[boxes_done]) ? 1 : 0;
          return boxes_done == damage.size();
        });
    return has_changed;
  }

  Image picture;
  std::vector<Box> damage;
  PointerShape cursor;
  DisplayInfo info;

 private:
  void take(protocol::View::Reader in) {
    const Size size{in.getWidth(), in.getHeight()};
    const Format format = wire::decode(in.getFormat());
    if (size != picture.size() || format != picture.format()) picture = Image(size, format);
    for (const auto listed : in.getBoxes()) {
      const Box box = wire::decode(listed, "boxes");
      if (!Box::of(size).contains(box) || box.empty()) throw Error("a box lies outside its view");
      damage.push_back(box);
    }
    info = wire::decode(in.getInfo());
    if (!in.hasCursor()) return;
    auto [name, image, hotspot] = wire::decode(in.getCursor());
    cursor = {std::move(name), std::move(image), hotspot};
  }

  /// Returns whether the box is complete.
  bool take(protocol::Pixels::Reader in, const Box& box) {
    const auto [band, rows] = wire::decode_inline(in);
    if (band.whole != box.size() || band.format != picture.format())
      throw Error("a box got other pixels than its own");
    wire::copy_pixels(rows, picture.mutable_view().part(box).part(band.box()));
    return band.is_last();
  }

  display::Connection connection_;
  WindowId window_;
};

Watcher::Watcher(const std::string& address, WindowId window)
    : impl_(std::make_unique<Impl>(address, window)) {
  impl_->follow(0);
}
Watcher::Watcher(Watcher&&) noexcept = default;
Watcher& Watcher::operator=(Watcher&&) noexcept = default;
Watcher::~Watcher() = default;

bool Watcher::update(std::chrono::milliseconds timeout) {
  const display::Deadline deadline = display::deadline_after(timeout);
  while (!impl_->follow(display::watch_time(display::time_until(deadline)))) {
    if (display::time_until(deadline).count() == 0) return false;
  }
  return true;
}

const Image& Watcher::picture() const {
  return impl_->picture;
}

std::span<const Box> Watcher::damage() const {
  return impl_->damage;
}

const PointerShape& Watcher::cursor() const {
  return impl_->cursor;
}

const DisplayInfo& Watcher::info() const {
  return impl_->info;
}

}  // namespace trapeze
