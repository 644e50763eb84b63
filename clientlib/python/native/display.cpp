// Displays and their windows.

#include "bindings.h"
#include "events.h"

#include <poll.h>

#include <cmath>

namespace trapeze::python {
namespace {

using Clock = std::chrono::steady_clock;

struct PyDisplay : PyDevice {
  Display& operator*() const { return static_cast<Display&>(*home->device()); }

  /// The home keeps the display in being.
  template <typename Work>
  auto ask(Work work) const {
    return home->wait_for([&display = **this, work = std::move(work)] { return work(display); });
  }
};

struct PyWindow : PySurface {
  using PySurface::PySurface;
  const Window& window() const { return static_cast<const Window&>(**this); }
};

// It sleeps outside its turn, so that other threads can draw meanwhile.
py::object next_event(const PyDisplay& display, double seconds) {
  constexpr std::chrono::milliseconds kBetweenSignals{100};
  for (const Clock::time_point end = Clock::now() + in_milliseconds(seconds);; check_signals()) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(end - Clock::now());
    pollfd news{.events = POLLIN};
    const std::optional<Event> event = [&] {
      const Turn turn(*display.home);
      std::optional<Event> next = (*display).poll_event();
      if (next || left.count() <= 0) return next;
      news.fd = (*display).event_descriptor();
      (*display).report_idle();
      return next;
    }();
    if (event) return write_event(*event);
    if (left.count() <= 0) return py::none();
    const WithoutGil released(WithoutGil::For::waiting);
    poll(&news, 1, static_cast<int>(std::min(left, kBetweenSignals).count()));
  }
}

PyDisplay open_display(const std::string& address, std::optional<double> reconnect) {
  ConnectOptions options;
  if (reconnect)
    options.reconnect = std::isinf(*reconnect) && *reconnect > 0 ? ConnectOptions::kForever
                                                                 : in_milliseconds(*reconnect);
  const auto display = std::make_shared<std::shared_ptr<Display>>();
  wait_interruptibly([=] { *display = connect(address, options); });
  return {{std::make_shared<Home>(Home::Kind::connection, std::move(*display))}};
}

/// Changes those of `options` that the keywords name.
void apply_keywords(const py::kwargs& keywords, WindowOptions& options) {
  const py::object given = options_of("WindowOptions", keywords);
  const auto take = [&]<typename Value>(const char* name, Value& member) {
    if (keywords.contains(name)) member = field<Value>(given, name);
  };
  take("position", options.position);
  take("title", options.title);
  take("resizable", options.resizable);
  take("least_extent", options.least_extent);
  take("confirms_close", options.confirms_close);
  take("role", options.role);
  take("anchor", options.anchor);
  take("side", options.side);
  take("application", options.application);
  take("takes_touch", options.takes_touch);
  take("input_region", options.input_region);
  take("seamless", options.seamless);
  if (const auto* parent = field<const PyWindow*>(given, "parent"))
    options.parent = (*parent)->id();
}

void bind_window(py::module_& module) {
  py::class_<PyWindow, PySurface>(
      module, "Window", "A surface that a display shows. It closes once nothing refers to it.")
      .def(py::init([](const PyDevice& device, Size extent, const py::kwargs& keywords) {
             WindowOptions options;
             apply_keywords(keywords, options);
             const Turn turn(*device.home);
             return PyWindow(device.home,
                             std::make_shared<Window>(device.home->device(), extent, options));
           }),
           "device"_a, "extent"_a,
           "Keywords are those of WindowOptions. Nothing shows until present.")
      .def(
          "configure",
          [](PyWindow& self, const py::kwargs& keywords) {
            WindowOptions options = InTurn<&Window::options, PyWindow>::call(self);
            apply_keywords(keywords, options);
            InTurn<&Window::configure, PyWindow>::call(self, options);
          },
          "Changes the options that are named.")
      .def("set_title", InTurn<&Window::set_title, PyWindow>::call, "title"_a, "Changes the title.")
      .def("resize", InTurn<&Window::resize, PyWindow>::call, "extent"_a,
           "Keeps the pixels that both extents have. Make a new Canvas afterwards.")
      .def(
          "present",
          [](const PyWindow& self) {
            Turn turn(*self.home());
            turn.release_gil();
            self.window().present();
          },
          "Shows all that was drawn so far, at once.")
      .def("request_frame", InTurn<&Window::request_frame, PyWindow>::call,
           "Asks for one frame event.")
      .def("set_state", InTurn<&Window::set_state, PyWindow>::call, "state"_a,
           "Asks for the whole screen, or for the old size back.")
      .def(
          "set_cursor",
          [](PyWindow& self, const std::string& name) {
            InTurn<&Window::set_cursor, PyWindow>::call(self, {name});
          },
          "shape"_a, "Sets the pointer's shape, to a keyword of CSS or to an image.")
      .def(
          "set_cursor",
          [](PyWindow& self, const Image& image, Offset hotspot) {
            InTurn<&Window::set_cursor, PyWindow>::call(self, {.image = image, .hotspot = hotspot});
          },
          "shape"_a, "hotspot"_a)
      .def("set_icon", InTurn<&Window::set_icon, PyWindow>::call, "icon"_a,
           "Sets the icon for the title bar and the desktop.")
      .def("set_caret", InTurn<&Window::set_caret, PyWindow>::call, "caret"_a,
           "Tells input methods where text is being entered.");
}

}  // namespace

void bind_display(py::module_& module) {
  py::class_<PyDisplay, PyDevice>(
      module, "Display",
      "A device whose surfaces live in a daemon, which shows its windows. Times are in seconds.")
      .def(
          "wait_event", [](const PyDisplay& self) { return next_event(self, HUGE_VAL); },
          "Waits for the next event of any window.")
      .def("poll_event", next_event, "timeout"_a = 0,
           "The same, but returns None after the timeout.")
      .def(
          "next_event",
          [](const py::object& self) {
            return py::module_::import("trapeze._asyncio").attr("next_event")(self);
          },
          "For asyncio: awaits the next event.")
      .def(
          "wait_for_close",
          [](const PyDisplay& self) {
            for (Event::Kind kind{};
                 kind != Event::Kind::close && kind != Event::Kind::close_request;)
              kind = field<Event::Kind>(next_event(self, HUGE_VAL), "kind");
          },
          "Discards events until a window closes, or the user asks to close one.")
      .def(
          "event_descriptor",
          [](const PyDisplay& self) {
            const Turn turn(*self.home);
            return (*self).event_descriptor();
          },
          "For a loop of your own: it is readable whenever poll_event has something.")
      .def(
          "report_idle",
          [](const PyDisplay& self) {
            const Turn turn(*self.home);
            (*self).report_idle();
          },
          "For such a loop to call before it sleeps.")
      .def(
          "screen",
          [](const PyDisplay& self) {
            const auto [extent, scale] = self.ask([](Display& own) { return own.screen(); });
            return value_type("ScreenInfo")(extent, scale);
          },
          "The screen as it is now.")
      .def(
          "migrate",
          [](const PyDisplay& self, const std::string& address) {
            self.ask([=](Display& own) { own.migrate(address); });
          },
          "address"_a,
          "Takes every window to another daemon. The connection must be one that reconnects.")
      .def(
          "copy",
          [](const PyDisplay& self, const Copied& content) {
            return self.ask(
                [items = clipboard_items(content)](Display& own) { return own.copy(items); });
          },
          "content"_a,
          "Puts text, or bytes by their MIME types, on the clipboard. Returns whether it could.")
      .def(
          "paste",
          [](const PyDisplay& self, const std::string& type) {
            return write_pasted(self.ask([=](Display& own) { return own.paste(type); }), type);
          },
          "type"_a = kPlainText, "The clipboard's text, or its bytes of another type, or None.")
      .def(
          "paste_types",
          [](const PyDisplay& self) {
            return self.ask([](Display& own) { return own.paste_types(); });
          },
          "The MIME types that it has.");
  module.def("connect", open_display, "address"_a = "", py::kw_only(), "reconnect"_a = py::none(),
             "Connects to a daemon, by default that of TRAPEZE_DISPLAY. It can do without one for "
             "`reconnect` seconds.");
  bind_window(module);
}

}  // namespace trapeze::python
