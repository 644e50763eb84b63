#include "subcommands.h"
#include "terminal.h"

#include <trapeze/display.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace trapeze::cli {
namespace {

using Json = nlohmann::ordered_json;

Json describe(const Acceleration& acceleration) {
  return {{"driver", acceleration.driver},
          {"hardware", acceleration.hardware},
          {"largest_side", acceleration.largest_side},
          {"imprecise_differs", acceleration.imprecise_differs}};
}

Json describe(const DisplayLimits& limits) {
  return {{"message_bytes", limits.message_bytes},
          {"memory_bytes", limits.memory_bytes},
          {"surface_side", limits.surface_side},
          {"surface_pixels", limits.surface_pixels},
          {"trapezoids", limits.trapezoids},
          {"gradient_stops", limits.gradient_stops},
          {"title_bytes", limits.title_bytes},
          {"resources", limits.resources},
          {"windows", limits.windows},
          {"descriptors", limits.descriptors},
          {"events", limits.events},
          {"connections", limits.connections},
          {"request_work", limits.request_work},
          {"total_memory_bytes", limits.total_memory_bytes}};
}

Json describe(const ClientInfo& client) {
  return {{"id", client.id},
          {"pid", client.pid},
          {"surfaces", client.surfaces},
          {"shapes", client.shapes},
          {"memory_bytes", client.memory_bytes}};
}

/// A newer daemon may know more than these.
std::string_view name_among(std::initializer_list<std::string_view> names, auto value) {
  const auto index = static_cast<std::size_t>(value);
  return index < names.size() ? names.begin()[index] : "unknown";
}

Json describe(const WindowInfo& window) {
  const Box& caret = window.caret;
  return {{"id", window.id},
          {"client", window.client},
          {"x", window.position.x},
          {"y", window.position.y},
          {"width", window.size.width},
          {"height", window.size.height},
          {"frames", window.frames},
          {"focused", window.focused},
          {"resizable", window.resizable},
          {"title", window.title},
          {"role", name_among({"toplevel", "dialog", "popup", "tooltip"}, window.role)},
          {"parent", window.parent},
          {"state", name_among({"normal", "maximized", "fullscreen"}, window.state)},
          {"application", window.application},
          {"place", window.place},
          {"cursor", window.cursor},
          {"caret", {caret.left, caret.top, caret.width(), caret.height()}},
          {"stale", window.stale}};
}

Json describe(const DisplayCounters& counters) {
  return {{"connections", counters.connections},
          {"messages", counters.messages},
          {"requests", counters.requests},
          {"errors", counters.errors},
          {"bytes_received", counters.bytes_received},
          {"frames", counters.frames},
          {"pixels_recomposited", counters.pixels_recomposited},
          {"gl_fallbacks", counters.gl.fallbacks},
          {"gl_draw_calls", counters.gl.draw_calls},
          {"gl_bytes_uploaded", counters.gl.bytes_uploaded},
          {"gl_bytes_read_back", counters.gl.bytes_read_back}};
}

template <typename Item>
Json describe(const std::vector<Item>& items) {
  Json list = Json::array();
  for (const Item& item : items) list.push_back(describe(item));
  return list;
}

Json describe(const DisplayInfo& info) {
  return {{"version", info.version},
          {"backend", info.acceleration.backend},
          {"acceleration", describe(info.acceleration)},
          {"vector_target", info.vector_target},
          {"threads", info.threads},
          {"output", info.output},
          {"clock", info.manual_clock ? "manual" : "real"},
          {"screen",
           {{"width", info.screen.width},
            {"height", info.screen.height},
            {"scale", info.scale},
            {"refresh_hz", info.refresh_hz}}},
          {"limits", describe(info.limits)},
          {"clients", describe(info.clients)},
          {"windows", describe(info.windows)},
          {"counters", describe(info.counters)}};
}

std::string as_text(const Json& value) {
  return value.is_string() ? printable(value.get<std::string>()) : value.dump();
}

// An outline of the same facts, with a line for each item of a list.
void print_outline(const Json& object, std::string_view indent = "") {
  for (const auto& [key, value] : object.items()) {
    if (value.is_object()) {
      print_line(key + ":");
      print_outline(value, "  ");
    } else if (value.is_array()) {
      print_line(fmt::format("{}: {}", key, value.size()));
      for (const Json& item : value) {
        std::string line;
        for (const auto& field : item.items()) {
          line += fmt::format("  {}={}", field.key(), as_text(field.value()));
        }
        print_line(line);
      }
    } else {
      print_line(fmt::format("{}{}: {}", indent, key, as_text(value)));
    }
  }
}

void print_json(const Json& value) {
  constexpr bool kAsciiOnly = true;
  print_line(value.dump(2, ' ', kAsciiOnly, Json::error_handler_t::replace));
}

}  // namespace

void info(bool as_json, const std::string& display) {
  const Json facts = describe(Control(display).info());
  as_json ? print_json(facts) : print_outline(facts);
}

void windows(bool as_json, const std::string& display) {
  const std::vector<WindowInfo> all = Control(display).info().windows;
  if (as_json) return print_json(describe(all));
  for (const WindowInfo& window : all) {
    print_line(fmt::format("{}\t{}x{}{:+}{:+}\t{}\t{}", static_cast<std::uint64_t>(window.id),
                           window.size.width, window.size.height, window.position.x,
                           window.position.y, window.focused ? "focused" : "-",
                           printable(window.title)));
  }
}

}  // namespace trapeze::cli
