// Usage: trapeze-notes [FILE]
// A small text editor. It edits the file, or notes.txt, which need not exist yet.

#include "editor.h"
#include "widgets.h"

#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <utility>

namespace notes {
namespace {

namespace fs = std::filesystem;

constexpr Point kTextCorner{10, kRow + 6};
constexpr std::chrono::milliseconds kTooltipDelay{600};

std::string read_text(const fs::path& file) {
  if (!fs::exists(file)) return {};
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw Error("cannot read " + file.string());
  return {std::istreambuf_iterator<char>(stream), {}};
}

/// The old file stays whole until the new one is.
void write_text(const fs::path& name, const std::string& text) {
  const fs::path file = fs::weakly_canonical(name);
  const fs::path draft = file.string() + ".saving";
  std::ofstream stream(draft, std::ios::binary);
  if (stream && fs::exists(file)) fs::permissions(draft, fs::status(file).permissions());
  if (!(stream << text << std::flush)) {
    fs::remove(draft);
    throw Error("cannot write " + name.string());
  }
  fs::rename(draft, file);
}

class Notes {
 public:
  Notes(std::shared_ptr<Display> display, fs::path file)
      : display_(std::move(display)), file_(std::move(file)), editor_(read_text(file_)) {
    set_font_size(16);
    draw();
  }

  void run() {
    while (!is_done_) {
      const bool wants_tooltip = bar_.lit && !menu_ && !tooltip_;
      const auto event =
          wants_tooltip ? display_->poll_event(kTooltipDelay) : display_->wait_event();
      if (event) handle(*event);
      if (const auto lit = bar_.lit; !event && lit)
        tooltip_ = show_tooltip(window_, bar_.boxes[*lit], bar_.items[*lit].tip);
      // Drawing waits until all that has come is handled.
      while (const auto more = is_done_ ? std::nullopt : display_->poll_event()) handle(*more);
      if (!is_done_) draw();
    }
  }

 private:
  using Kind = Event::Kind;

  struct Dialog {
    Window window;
    ItemList buttons;
    std::string message;
  };

  std::vector<Item> edit_items() {
    return {{"Undo", "z", [this] { editor_.undo(); }},
            {"Cut", "x",
             [this] {
               if (copy()) editor_.insert("");
             }},
            {"Copy", "c", [this] { copy(); }},
            {"Paste", "v",
             [this] {
               if (const auto text = display_->paste()) editor_.insert(*text);
             }},
            {"Select all", "a", [this] { editor_.select_all(); }}};
  }

  std::vector<Item> bar_items() {
    const auto size = [this](const char* label, double points) {
      return Item{label, "", [this, points] { set_font_size(points); }};
    };
    const auto toggle_fullscreen = [this] {
      window_.set_state(state_ == WindowState::fullscreen ? WindowState::normal
                                                          : WindowState::fullscreen);
    };
    return {
        {.label = "File",
         .submenu = {{"Save", "s", [this] { save(); }}, {"Quit", "q", [this] { ask_to_quit(); }}},
         .tip = "Save or quit"},
        {.label = "Edit", .submenu = edit_items(), .tip = "Undo, and the clipboard"},
        {.label = "View",
         .submenu = {{.label = "Text size",
                      .submenu = {size("Small", 13), size("Medium", 16), size("Large", 22)}},
                     {"Full screen", "", toggle_fullscreen}},
         .tip = "The size of the text and of the window"}};
  }

  void handle(const Event& event) {
    if (menu_) {
      const std::function<void()> action = menu_->handle(event);
      if (action || menu_->is_closed()) menu_.reset();
      if (action) action();
    }
    if (dialog_ && event.window == dialog_->window.id()) handle_dialog(*dialog_, event);
    if (event.window != window_.id()) return;

    if (event.kind == Kind::close) is_done_ = true;
    if (event.kind == Kind::close_request) ask_to_quit();
    if (event.kind == Kind::focus_in || event.kind == Kind::focus_out)
      has_focus_ = event.kind == Kind::focus_in;
    if (event.kind == Kind::resize) {
      window_.resize(event.size);
      state_ = event.state;
      set_font_size(font_size_);
    }
    if (dialog_) return;
    if (event.kind == Kind::text) editor_.insert(event.text);
    if (event.kind == Kind::preedit) editor_.compose(event.text, event.cursor);
    if (event.kind == Kind::wheel) editor_.scroll(3 * font_size_ * event.scroll.y);
    if (event.kind == Kind::key_down) handle_key(event);
    if (event.kind <= Kind::button_up) handle_pointer(event);
  }

  void handle_key(const Event& event) {
    for (const Item& menu : bar_.items) {
      for (const Item& item : menu.submenu) {
        if (event.modifiers.control && event.key == item.key) return item.action();
      }
    }
    if (event.key == "f10") return open_menu(0);
    editor_.press(event.key, event.modifiers);
  }

  void handle_pointer(const Event& event) {
    constexpr std::size_t kNone = SIZE_MAX;
    const std::size_t before = bar_.lit.value_or(kNone);
    if (!is_selecting_) bar_.handle(event);
    const bool has_left = event.kind == Kind::pointer_leave;
    const std::size_t lit = has_left ? kNone : bar_.lit.value_or(kNone);
    if (has_left) bar_.lit.reset();
    const bool is_press = event.kind == Kind::button_down;
    if (lit != before || is_press) tooltip_.reset();
    if (lit != kNone && (is_press || (menu_ && lit != before))) open_menu(lit);

    const bool is_on_text = event.position.y >= kRow;
    if (std::exchange(is_on_text_, is_on_text) != is_on_text)
      window_.set_cursor({is_on_text ? "text" : "default"});
    if (is_press && is_on_text && event.button == Button::right)
      menu_.emplace(window_, Rect{event.position.x, event.position.y}, PopupSide::below,
                    edit_items());
    if (is_press && is_on_text && event.button == Button::left) {
      editor_.point(event.position - kTextCorner, event.clicks, event.modifiers.shift);
      is_selecting_ = event.clicks == 1;
    }
    if (event.kind == Kind::pointer_move && is_selecting_)
      editor_.point(event.position - kTextCorner, 1, true);
    if (event.kind == Kind::button_up) is_selecting_ = false;
  }

  void open_menu(std::size_t index) {
    menu_.emplace(window_, bar_.boxes[index], PopupSide::below, bar_.items[index].submenu);
  }

  void open_dialog(std::string message, std::vector<Item> buttons) {
    const WindowOptions options{
        .title = "Notes", .role = WindowRole::dialog, .parent = window_.id()};
    dialog_ = {Window(display_, {340, 96}, options),
               ItemList(std::move(buttons), ItemList::Axis::across, {12, 56}), std::move(message)};
    dialog_->buttons.lit = 0;
  }

  void handle_dialog(Dialog& dialog, const Event& event) {
    const Item* chosen = dialog.buttons.handle(event);
    const std::function<void()> action = chosen != nullptr ? chosen->action : nullptr;
    if (chosen != nullptr || event.kind == Kind::close || event.key == "escape") dialog_.reset();
    if (action) action();
  }

  void ask_to_quit() {
    is_done_ = !editor_.is_changed();
    if (is_done_) return;
    open_dialog("Save the changes to " + file_.filename().string() + "?",
                {{"Save", "", [this] { is_done_ = save(); }},
                 {"Discard", "", [this] { is_done_ = true; }},
                 {"Cancel"}});
  }

  bool save() try {
    write_text(file_, editor_.text());
    editor_.mark_saved();
    return true;
  } catch (const std::exception& error) {
    open_dialog(error.what(), {{"OK"}});
    return false;
  }

  bool copy() {
    const std::string text = editor_.selection();
    return !text.empty() && display_->copy_text(text);
  }

  void set_font_size(double size) {
    const auto [width, height] = window_.extent();
    editor_.set_view({width - 20, height - static_cast<int>(kTextCorner.y)}, font_size_ = size);
  }

  void draw() {
    const std::string title = (editor_.is_changed() ? "• " : "") + file_.filename().string();
    if (title != window_.options().title) window_.set_title(title);
    Canvas canvas(window_);
    canvas.clear(Color::rgb(0xFFFFFF));
    const Size extent = window_.extent();
    Canvas view = canvas.child({kTextCorner.x, kTextCorner.y, extent.width - kTextCorner.x,
                                extent.height - kTextCorner.y});
    editor_.draw(view, has_focus_);
    canvas.set_source(Color::rgb(0xE9ECEF));
    canvas.fill_rect({0, 0, 1.0 * extent.width, kRow});
    bar_.draw(canvas);
    const Rect caret = editor_.caret_box();
    window_.set_caret(
        {caret.x + kTextCorner.x, caret.y + kTextCorner.y, caret.width, caret.height});
    window_.present();
    if (dialog_) draw(*dialog_);
  }

  static void draw(const Dialog& dialog) {
    Canvas canvas(dialog.window);
    canvas.clear(Color::rgb(0xF8F9FA));
    draw_label(canvas, dialog.message, {0, 8, 340, 40});
    dialog.buttons.draw(canvas);
    dialog.window.present();
  }

  std::shared_ptr<Display> display_;
  fs::path file_;
  Editor editor_;
  Window window_{display_,
                 {560, 400},
                 {.title = "Notes",
                  .resizable = true,
                  .least_extent = {240, 120},
                  .confirms_close = true,
                  .application = "trapeze-notes"}};
  ItemList bar_{bar_items(), ItemList::Axis::across};
  std::optional<Menu> menu_;
  std::optional<Window> tooltip_;
  std::optional<Dialog> dialog_;
  WindowState state_ = WindowState::normal;
  double font_size_ = 0;
  bool has_focus_ = false;
  bool is_on_text_ = false;
  bool is_selecting_ = false;
  bool is_done_ = false;
};

}  // namespace
}  // namespace notes

int main(int argc, char** argv) try {
  notes::Notes(trapeze::connect(), argc > 1 ? argv[1] : "notes.txt").run();
} catch (const std::exception& error) {
  std::cerr << "trapeze-notes: " << error.what() << '\n';
  return 1;
}
