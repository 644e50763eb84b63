#include <trapeze/error.h>
#include <wire/event.h>
#include <wire/sizes.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::wire {

void check_typed(const Event& input) {
  const std::size_t bytes = std::max({input.key.size(), input.code.size(), input.text.size()});
  if (bytes > kTypedBytes) {
    throw Error(fmt::format("input: {} bytes of text: the limit is {}", bytes, kTypedBytes));
  }
}

void encode(const Event& event, protocol::Event::Builder out) {
  out.setKind(static_cast<protocol::Event::Kind>(event.kind));
  out.setSurface(static_cast<std::uint32_t>(event.window));
  out.setMicroseconds(event.time.count());
  out.setX(event.position.x);
  out.setY(event.position.y);
  out.setButton(static_cast<protocol::Event::Button>(event.button));
  out.setScrollX(event.scroll.x);
  out.setScrollY(event.scroll.y);
  out.setShift(event.modifiers.shift);
  out.setControl(event.modifiers.control);
  out.setAlt(event.modifiers.alt);
  out.setSuper(event.modifiers.super);
  if (!event.key.empty()) out.setKey(event.key);
  out.setRepeat(event.repeat);
  if (!event.text.empty()) out.setText(event.text);
  out.setWidth(event.size.width);
  out.setHeight(event.size.height);
  out.setClicks(event.clicks);
  if (!event.code.empty()) out.setCode(event.code);
  out.setCursor(static_cast<std::uint32_t>(event.cursor));
  out.setFinger(event.finger);
  out.setState(static_cast<protocol::WindowState>(event.state));
  out.setClosedByDisplay(event.closer == Closer::display);
}

std::optional<Event> decode(protocol::Event::Reader in) {
  if (in.getKind() > protocol::Event::Kind::TOUCH_UP ||
      in.getState() > protocol::WindowState::FULLSCREEN ||
      in.getButton() > protocol::Event::Button::FORWARD) {
    return std::nullopt;
  }
  return Event{.kind = static_cast<Event::Kind>(in.getKind()),
               .window = SurfaceId{in.getSurface()},
               .time = std::chrono::microseconds(in.getMicroseconds()),
               .position = {in.getX(), in.getY()},
               .button = static_cast<Button>(in.getButton()),
               .scroll = {in.getScrollX(), in.getScrollY()},
               .modifiers = {in.getShift(), in.getControl(), in.getAlt(), in.getSuper()},
               .key = in.getKey(),
               .repeat = in.getRepeat(),
               .text = in.getText(),
               .size = {in.getWidth(), in.getHeight()},
               .clicks = static_cast<int>(in.getClicks()),
               .code = in.getCode(),
               .cursor = std::min<std::size_t>(in.getCursor(), in.getText().size()),
               .finger = in.getFinger(),
               .state = static_cast<WindowState>(in.getState()),
               .closer = in.getClosedByDisplay() ? Closer::display : Closer::user};
}

}  // namespace trapeze::wire
