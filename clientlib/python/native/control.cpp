// Seeing and driving a display, for tests.

#include "bindings.h"
#include "events.h"

namespace trapeze::python {
namespace {

class PyControl {
 public:
  explicit PyControl(std::string address) : address_(std::move(address)) {
    ask([](Control&) {});
  }

  /// A connection that is busy with another thread's wait, or with one that was interrupted, or
  /// that came through a `fork`, is left for a new one.
  template <typename Work>
  std::invoke_result_t<Work, Control&> ask(Work work) {
    if (!line_ || !line_->home()->is_free())
      line_ = std::make_shared<Line>(std::make_shared<Home>(Home::Kind::connection, nullptr),
                                     std::optional<Control>());
    const std::shared_ptr<Line> line = line_;
    return line->home()->wait_for(
        [control = line->shared(), address = address_, work = std::move(work)] {
          return work(*control ? **control : control->emplace(address));
        });
  }

 private:
  using Line = Resident<std::optional<Control>>;

  std::string address_;
  std::shared_ptr<Line> line_;
};

py::object write_info(const DisplayInfo& info) {
  py::list windows;
  for (const WindowInfo& window : info.windows) {
    windows.append(value_type("WindowInfo")(
        static_cast<std::uint64_t>(window.id), static_cast<std::uint64_t>(window.client),
        window.position, window.size, window.title, window.frames, window.focused, window.resizable,
        window.role, static_cast<std::uint64_t>(window.parent), window.state, window.application,
        window.cursor, window.caret, window.stale));
  }
  return value_type("DisplayInfo")(info.version, info.acceleration.backend, info.vector_target,
                                   info.output, info.screen, info.scale, info.refresh_hz,
                                   info.manual_clock, windows);
}

py::object wait_until(PyControl& control, const py::function& condition, double seconds) {
  const auto end = std::chrono::steady_clock::now() + in_milliseconds(seconds);
  for (std::chrono::milliseconds patience{0};; patience = std::chrono::milliseconds(20)) {
    py::object info = write_info(control.ask([patience](Control& own) {
      DisplayInfo latest;
      int looks = 0;
      own.wait_until([&](const DisplayInfo& now) { return latest = now, ++looks > 1; }, patience);
      return latest;
    }));
    if (py::bool_(condition(info))) return info;
    if (std::chrono::steady_clock::now() >= end) return py::none();
  }
}

}  // namespace

void bind_control(py::module_& module) {
  using Id = std::uint64_t;
  const auto any_window = "window"_a = 0;
  const auto timeout = "timeout"_a = 30.0;
  py::class_<PyControl>(module, "Control",
                        "Sees and drives a display as its user would. Lengths are in the screen's "
                        "pixels, and times in seconds.")
      .def(py::init<std::string>(), "address"_a = "")
      .def(
          "info",
          [](PyControl& self) {
            return write_info(self.ask([](Control& own) { return own.info(); }));
          },
          "What the daemon is and shows now.")
      .def(
          "screenshot",
          [](PyControl& self, Id window) {
            return self.ask([=](Control& own) { return own.screenshot(WindowId{window}); });
          },
          any_window, "The screen, or the frame that a window last presented.")
      .def("wait_until", wait_until, "condition"_a, timeout,
           "The first DisplayInfo for which the condition holds, or None after the timeout.")
      .def(
          "wait_until_idle",
          [](PyControl& self, double seconds, Id window) {
            self.ask([=, time = in_milliseconds(seconds)](Control& own) {
              own.wait_until_idle(time, WindowId{window});
            });
          },
          timeout, any_window,
          "Waits until every application, or that window's, has handled all its events.")
      .def(
          "expect",
          [](PyControl& self, const std::filesystem::path& approved, Id window,
             const std::vector<Box>& ignored, double seconds, bool update) {
            self.ask([approved, options = ExpectOptions{WindowId{window}, ignored,
                                                        in_milliseconds(seconds), update}](
                         Control& own) { own.expect(approved, options); });
          },
          "approved"_a, py::kw_only(), any_window, "ignored"_a = py::tuple(), timeout,
          "update"_a = false,
          "Waits until the picture equals an image file. Otherwise it leaves the actual picture "
          "and the difference beside that.")
      .def(
          "tick",
          [](PyControl& self, std::uint64_t count, double patience) {
            return self.ask([=, time = in_milliseconds(patience)](Control& own) {
              return own.tick(count, time);
            });
          },
          "count"_a = 1, "patience"_a = 5,
          "Advances a manual clock. The result names any application that was left behind.")
      .def(
          "inject",
          [](PyControl& self, py::handle input, Id window) {
            self.ask([=, event = read_event(input)](Control& own) {
              own.inject(event, WindowId{window});
            });
          },
          "input"_a, any_window, "Acts as the pointer, a finger or the keyboard.")
      .def(
          "focus",
          [](PyControl& self, Id window) {
            self.ask([=](Control& own) { own.focus(WindowId{window}); });
          },
          "window"_a, "Raises a window, and gives it the keyboard.")
      .def(
          "close",
          [](PyControl& self, Id window) {
            self.ask([=](Control& own) { own.close(WindowId{window}); });
          },
          "window"_a, "As a click on its close button.")
      .def(
          "move",
          [](PyControl& self, Id window, Offset position) {
            self.ask([=](Control& own) { own.move(WindowId{window}, position); });
          },
          "window"_a, "position"_a, "Puts the corner of its content there.")
      .def(
          "resize",
          [](PyControl& self, Id window, Size size) {
            self.ask([=](Control& own) { own.resize(WindowId{window}, size); });
          },
          "window"_a, "size"_a, "Asks its application for that size.")
      .def(
          "set_screen",
          [](PyControl& self, Size size, double scale) {
            self.ask([=](Control& own) { own.set_screen(size, scale); });
          },
          "size"_a, "scale"_a = 1, "Gives the screen another size and scale.")
      .def(
          "copy",
          [](PyControl& self, const Copied& content) {
            self.ask([items = clipboard_items(content)](Control& own) { own.copy(items); });
          },
          "content"_a, "As on Display, but at any time.")
      .def(
          "paste",
          [](PyControl& self, const std::string& type) {
            return write_pasted(self.ask([=](Control& own) { return own.paste(type); }), type);
          },
          "type"_a = kPlainText, "As on Display, but at any time.");
}

}  // namespace trapeze::python
