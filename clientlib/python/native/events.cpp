#include "events.h"

#include <algorithm>
#include <cmath>

namespace trapeze::python {

py::object write_event(const Event& event) {
  const auto [shift, control, alt, super] = event.modifiers;
  const std::size_t cursor = py::len(py::str(event.text.substr(0, event.cursor)));
  return value_type("Event")(
      event.kind, static_cast<std::uint32_t>(event.window),
      std::chrono::duration<double>(event.time).count(), event.position, event.button, event.scroll,
      value_type("Modifiers")(shift, control, alt, super), event.key, event.repeat, event.text,
      event.size, event.clicks, event.code, cursor, event.finger, event.state, event.closer);
}

Event read_event(py::handle event) {
  if (!py::isinstance(event, value_type("Event"))) throw_wrong_type("input", "an Event", event);
  const py::object held = event.attr("modifiers");
  return {.kind = field<Event::Kind>(event, "kind"),
          .position = field<Point>(event, "position"),
          .button = field<Button>(event, "button"),
          .scroll = field<Point>(event, "scroll"),
          .modifiers = {field<bool>(held, "shift"), field<bool>(held, "control"),
                        field<bool>(held, "alt"), field<bool>(held, "super")},
          .key = field<std::string>(event, "key"),
          .repeat = field<bool>(event, "repeat"),
          .text = field<std::string>(event, "text"),
          .code = field<std::string>(event, "code"),
          .cursor = event.attr("text")[py::slice(0, field<py::ssize_t>(event, "cursor"), 1)]
                        .cast<std::string>()
                        .size(),
          .finger = field<std::uint32_t>(event, "finger")};
}

std::chrono::milliseconds in_milliseconds(double seconds) {
  if (std::isnan(seconds)) throw Error("a time may not be NaN");
  constexpr double kCentury = 100.0 * 365 * 24 * 3600;
  return std::chrono::ceil<std::chrono::milliseconds>(
      std::chrono::duration<double>(std::clamp(seconds, 0.0, kCentury)));
}

std::vector<ClipboardItem> clipboard_items(const Copied& copied) {
  if (const auto* text = std::get_if<std::string>(&copied)) return {{kPlainText, *text}};
  std::vector<ClipboardItem> items;
  for (const auto& [type, bytes] : std::get<1>(copied)) items.push_back({type, bytes});
  return items;
}

py::object write_pasted(const std::optional<std::string>& pasted, const std::string& type) {
  if (!pasted) return py::none();
  py::bytes bytes(*pasted);
  return type == kPlainText ? bytes.attr("decode")("utf-8", "replace") : std::move(bytes);
}

}  // namespace trapeze::python
