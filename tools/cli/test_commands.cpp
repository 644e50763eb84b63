#include "test_commands.h"

#include "input_injector.h"
#include "subcommands.h"
#include "terminal.h"
#include "validators.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <array>
#include <map>
#include <memory>

namespace trapeze::cli {
namespace {

Box parse_box(const std::string& text) {
  std::array<int, 4> numbers{};
  const char* next = text.data();
  const char* const end = next + text.size();
  for (int& number : numbers) {
    const auto [stop, error] = std::from_chars(next, end, number);
    const bool is_ended = &number == &numbers.back() ? stop == end : stop != end && *stop == ',';
    if (error != std::errc{} || !is_ended || number < 0 || number > limits::kOffset)
      throw CLI::ValidationError("--ignore", "'" + text + "' is not X,Y,W,H, such as 0,0,80,24");
    next = std::min(stop + 1, end);
  }
  return Box::of({numbers[2], numbers[3]}, {numbers[0], numbers[1]});
}

class TestCommands {
 public:
  TestCommands(CLI::App& app, std::optional<std::string>& display) : app_(app), display_(display) {
    add_windows();
    add_wait();
    add_expect();
    add_tick();
    add_pointer();
    add_keyboard();
    add_touch();
    add_clipboard();
    add_screen();
    add_arrangements();
  }

 private:
  std::string address() const { return display_.value_or(""); }

  CLI::App& add(const std::string& name, const std::string& meaning) {
    CLI::App& command = *app_.add_subcommand(name, meaning)->group("Testing");
    add_display(command, display_);
    return command;
  }

  static void add_timeout(CLI::App& command, double& seconds) {
    command.add_option("--timeout", seconds, "Fail after waiting this long")
        ->type_name("SECONDS")
        ->check(real_number(0, 1e7))
        ->capture_default_str();
  }

  void add_windows() {
    CLI::App& command = add("windows", "List the windows, from the bottom to the top");
    command.add_flag("--json", as_json_, "Print JSON");
    command.callback([this] { windows(as_json_, address()); });
  }

  void add_wait() {
    CLI::App& command = add("wait", "Wait for a window and print its id, or for idle applications");
    add_window(command, "--window", wait_.window, "Only this window");
    command.add_option("--title", wait_.title, "Only windows with this in their title");
    auto* count = command.add_option("--count", wait_.count, "Until there are this many")
                      ->transform(whole_number(1, INT32_MAX));
    auto* next = command.add_flag("--frame", wait_.next_frame, "Until it presents once more");
    auto* frames =
        command.add_option("--frames", wait_.frames, "Until it has presented this often")
            ->transform(whole_number(1, INT64_MAX));
    command.add_flag("--closed", wait_.closed, "Until there is none")
        ->excludes(count, next, frames);
    command.add_flag("--idle", wait_.idle, "Until the applications have handled all their events");
    add_timeout(command, wait_.timeout);
    command.callback([this] { wait(wait_, address()); });
  }

  void add_expect() {
    CLI::App& command = add("expect", "Wait until the screen or a window matches a picture");
    command.add_option("APPROVED", text_, "A .png file")->required();
    add_window(command, "--window", act_.window, "A window, as `trapeze windows` lists it");
    const auto add_boxes = [this](const std::vector<std::string>& boxes) {
      std::ranges::transform(boxes, std::back_inserter(expect_.ignored), parse_box);
    };
    command
        .add_option_function<std::vector<std::string>>("--ignore", add_boxes,
                                                       "Pixels that may differ; may be repeated")
        ->type_name("X,Y,W,H")
        ->allow_extra_args(false);
    command.add_flag("--update", expect_.update, "Approve the picture, once it is at rest");
    add_timeout(command, act_.timeout);
    command.callback([this] {
      expect_.window = act_.window.value_or(WindowId::none);
      expect_.timeout = in_milliseconds(act_.timeout);
      Control(address()).expect(text_, expect_);
    });
  }

  void add_tick() {
    CLI::App& command = add_action("tick", "Advance a manual clock", [this](Control& control) {
      if (const auto obstacle = control.tick(ticks_, in_milliseconds(patience_)))
        print_warning(fmt::format("went on after {} s: {}", patience_, *obstacle));
    });
    command.add_option("N", ticks_, "By this many frames")->transform(whole_number(0, INT32_MAX));
    command.add_option("--patience", patience_, "How long an application may take over each")
        ->type_name("SECONDS")
        ->check(real_number(0, 1e7))
        ->capture_default_str();
  }

  CLI::App& add_action(const std::string& name, const std::string& meaning,
                       const std::function<void(Control&)>& action) {
    CLI::App& command = add(name, meaning);
    command.add_flag("--wait", act_.wait, "Return once the window, or any, presents a new frame");
    command.add_flag("--idle", act_.idle, "Return once its application, or every one, is idle");
    add_timeout(command, act_.timeout);
    command.callback([this, action] { act(act_, action, address()); });
    return command;
  }

  CLI::App& add_gesture(const std::string& name, const std::string& meaning,
                        const std::function<void(InputInjector)>& gesture) {
    CLI::App& command = add_action(name, meaning, [this, gesture](Control& control) {
      gesture(InputInjector(control, act_.window.value_or(WindowId::none)));
    });
    add_window(command, "--window", act_.window, "Send it to this window, and measure from there");
    return command;
  }

  static CLI::Option* add_number(CLI::App& command, const std::string& name, double& value,
                                 const std::string& meaning = "In pixels") {
    return command.add_option(name, value, meaning)
        ->check(real_number(-limits::kOffset, limits::kOffset))
        ->required();
  }

  CLI::App& add_pointing(const std::string& name, const std::string& meaning,
                         const std::function<void(InputInjector)>& gesture) {
    CLI::App& command = add_gesture(name, meaning, gesture);
    add_number(command, "X", from_.x);
    add_number(command, "Y", from_.y);
    return command;
  }

  void add_pointer() {
    add_pointing("point", "Move the pointer",
                 [this](InputInjector injector) { injector.point(from_); });
    CLI::App& click =
        add_pointing("click", "Press and release a button", [this](InputInjector injector) {
          for (int i = 0; i < clicks_; ++i) injector.drag(from_, from_, Chord::parse(button_));
        });
    click.add_option("--count", clicks_, "2 for a double click")->transform(whole_number(1, 100));
    CLI::App& drag = add_pointing(
        "drag", "Press a button, move and release",
        [this](InputInjector injector) { injector.drag(from_, to_, Chord::parse(button_)); });
    add_number(drag, "TO_X", to_.x);
    add_number(drag, "TO_Y", to_.y);
    CLI::App& down =
        add_pointing("button-down", "Press a button, and hold it", [this](InputInjector injector) {
          injector.button(Event::Kind::button_down, from_, Chord::parse(button_));
        });
    CLI::App& up = add_pointing("button-up", "Release a button", [this](InputInjector injector) {
      injector.button(Event::Kind::button_up, from_, Chord::parse(button_));
    });
    for (CLI::App* command : {&click, &drag, &down, &up}) {
      command->add_option("--button", button_, "Such as right, middle or shift+left");
    }
    CLI::App& scroll = add_pointing("scroll", "Turn the wheel", [this](InputInjector injector) {
      injector.scroll(from_, to_);
    });
    add_number(scroll, "DOWN", to_.y, "In notches");
    add_number(scroll, "RIGHT", to_.x, "In notches")->required(false);
  }

  void add_keys(const std::string& name, const std::string& meaning,
                std::optional<Event::Kind> half) {
    add_gesture(name, meaning,
                [this, half](InputInjector injector) {
                  std::vector<Chord> chords;
                  std::ranges::transform(keys_, std::back_inserter(chords), Chord::parse_key);
                  for (const Chord& chord : chords)
                    half ? injector.key(*half, chord) : injector.press(chord);
                })
        .add_option("KEY", keys_, "Such as a, enter, Page_Down or ctrl+s")
        ->required();
  }

  void add_keyboard() {
    add_keys("key", "Press and release keys", std::nullopt);
    add_keys("key-down", "Press keys, and hold them", Event::Kind::key_down);
    add_keys("key-up", "Release keys", Event::Kind::key_up);
    add_gesture("type", "Type text", [this](InputInjector injector) { injector.type(text_); })
        .add_option("TEXT", text_, "In UTF-8")
        ->required();
    CLI::App& preedit =
        add_gesture("preedit", "Compose text, as an input method does",
                    [this](InputInjector injector) { injector.compose(text_, cursor_); });
    preedit.add_option("TEXT", text_, "In UTF-8; empty to end")->required();
    preedit.add_option("--cursor", cursor_, "In bytes; by default at the end")
        ->transform(whole_number(0, INT32_MAX));
  }

  void add_touch() {
    using enum Event::Kind;
    static const std::map<std::string, Event::Kind> kPhases{
        {"down", touch_down}, {"move", touch_move}, {"up", touch_up}};
    CLI::App& command = add_gesture(
        "touch", "Put down, move or lift a finger",
        [this](InputInjector injector) { injector.touch(kPhases.at(phase_), finger_, from_); });
    command.add_option("PHASE", phase_, "What the finger does")
        ->check(CLI::IsMember(kPhases))
        ->required();
    add_number(command, "X", from_.x);
    add_number(command, "Y", from_.y);
    command.add_option("--finger", finger_, "Its number")->transform(whole_number(0, INT32_MAX));
  }

  void add_clipboard() {
    CLI::App& command = add("clipboard", "Print the clipboard, or set it");
    auto* text = command.add_option("TEXT", clipboard_.text, "To copy");
    auto* input =
        command.add_flag("--stdin", clipboard_.from_input, "Copy standard input")->excludes(text);
    command.add_option("--type", clipboard_.type, "A MIME type; by default text")
        ->type_name("TYPE");
    command.add_flag("--types", clipboard_.lists_types, "List the types that it has")
        ->excludes(text, input);
    command.callback([this] { clipboard(clipboard_, address()); });
  }

  void add_screen() {
    CLI::App& command =
        add_action("screen", "Change the screen's size or scale", [this](Control& control) {
          control.set_screen(size_, scale_ ? *scale_ : control.info().scale);
        });
    for (const auto& [name, side] : {std::pair{"WIDTH", &size_.width}, {"HEIGHT", &size_.height}})
      command.add_option(name, *side, "In pixels")
          ->transform(whole_number(1, limits::kSurfaceSide))
          ->required();
    command.add_option("--scale", scale_, "Pixels to each unit")->check(real_number(1, 4));
  }

  CLI::App& add_arrangement(const std::string& name, const std::string& meaning,
                            const std::function<void(Control&, WindowId)>& change) {
    CLI::App& command = add_action(name, meaning, [this, change](Control& control) {
      change(control, act_.window.value_or(WindowId::none));
    });
    add_window(command, "WINDOW", act_.window, "As `trapeze windows` lists it")->required();
    return command;
  }

  void add_arrangements() {
    add_arrangement("focus", "Raise a window and give it the keyboard", &Control::focus);
    add_arrangement("close", "Press a window's close button", &Control::close);
    CLI::App& move =
        add_arrangement("move", "Move a window",
                        [this](Control& control, WindowId id) { control.move(id, position_); });
    CLI::App& resize =
        add_arrangement("resize", "Ask a window's application for a size",
                        [this](Control& control, WindowId id) { control.resize(id, size_); });
    const auto add_pixels = [](CLI::App& command, const char* name, int& value, int least,
                               int most) {
      command.add_option(name, value, "In pixels")
          ->transform(whole_number(least, most))
          ->required();
    };
    add_pixels(move, "X", position_.x, -limits::kOffset, limits::kOffset);
    add_pixels(move, "Y", position_.y, -limits::kOffset, limits::kOffset);
    add_pixels(resize, "WIDTH", size_.width, 1, limits::kSurfaceSide);
    add_pixels(resize, "HEIGHT", size_.height, 1, limits::kSurfaceSide);
  }

  CLI::App& app_;
  std::optional<std::string>& display_;
  bool as_json_ = false;
  WaitOptions wait_;
  ActOptions act_;
  ExpectOptions expect_;
  std::uint64_t ticks_ = 1;
  double patience_ = 5;
  Point from_;
  Point to_;
  std::string button_ = "left";
  std::vector<std::string> keys_;
  std::string text_;
  std::size_t cursor_ = INT32_MAX;
  int clicks_ = 1;
  std::string phase_;
  std::uint32_t finger_ = 0;
  ClipboardOptions clipboard_;
  std::optional<double> scale_;
  Offset position_;
  Size size_;
};

}  // namespace

std::shared_ptr<void> add_test_commands(CLI::App& app, std::optional<std::string>& display) {
  return std::make_shared<TestCommands>(app, display);
}

}  // namespace trapeze::cli
