#pragma once

#include <compositor/backend.h>
#include <trapeze/display_info.h>

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "screen/idleness.h"
#include "screen/seat.h"
#include "screen/view.h"
#include "screen/window_stack.h"

namespace trapeze::daemon {

/// The window stack and its seat, shared among threads, and the picture that they make.
///
/// No pixel is touched under the lock that clients take. A client hands over a finished frame, and
/// whoever looks takes a list of snapshots and composites from that. So a large window delays no
/// other, and a frame that no one sees is never composited.
///
/// `screen.cpp` has the changes, `screen_looks.cpp` the pixels, and `screen_waits.cpp` what a test
/// waits for.
class Screen {
 public:
  static constexpr Premultiplied kBackground{0xFF14171F};

  /// Counts the looks at the screen that have begun.
  enum class Look : std::uint64_t {};

  Screen(compositor::Backend& backend, Size size, Decoration decoration, bool is_kiosk = false)
      : backend_(backend), stack_(size, decoration), seat_(stack_, is_kiosk) {}

  compositor::Backend& backend() const { return backend_; }
  Size size() const;
  double scale() const;
  const DisplayClock& clock() const { return clock_; }

  // Before threads share the screen.

  /// Has `call` made after each change, on that thread and under no lock.
  void on_change(std::function<void()> call) { on_change_ = std::move(call); }
  void make_clock_manual(int refresh_hz) { clock_.make_manual(refresh_hz); }

  // For a window's client.

  /// `owner` gets the window's events until `remove` returns.
  WindowId open(Owner owner, SurfaceId surface, WindowRole role, WindowId parent);
  /// Any change to it, whether it shows or not.
  void change(WindowId id, const std::function<void(WindowStack&, Window&)>& change);
  bool may_use_clipboard(ClientId client) const;
  std::vector<ArrangedWindow> arrangement_of(ClientId client) const;
  /// Shows `frame`, which differs from the one before in the `changed` boxes. That one may be read
  /// until the look that is returned has ended.
  Look present(WindowId id, std::shared_ptr<const compositor::PixelBuffer> frame,
               std::span<const Box> changed);
  void wait_for_end_of(Look look);
  void request_frame(WindowId id);
  void remove(WindowId id);
  void note_copy();

  /// As on `Idleness`.
  void add_respondent(ClientId client, Respondent& respondent, WindowId window);
  void remove_respondent(ClientId client);
  void note_answer(ClientId client, Question question);

  // For the user. Each returns false, and does nothing, if it names a window that does not show.

  /// As `Seat::handle`, with `WindowId::none` for no target.
  bool input(const Event& input, WindowId target);
  bool arrange(WindowId id, const std::function<void(WindowStack&, Window&)>& change);
  /// For a daemon that stops. A client that survives will take its windows to the next one.
  void close_all();
  /// Any change to the stack as a whole.
  void arrange(const std::function<void(WindowStack&)>& change);
  void set_host_focus(bool has_focus);

  // For the output. A refresh is `begin_refresh`, at most one look, and `end_refresh`.

  void begin_refresh();
  /// Gives the whole picture, and the boxes that have changed since the last call.
  void look(const std::function<void(const compositor::PixelBuffer&, std::span<const Box>)>& show);
  /// Gives each window by itself, from the bottom to the top.
  void look(const std::function<void(std::span<WindowSnapshot>)>& show);
  /// Answers the requests for a frame that came before `begin_refresh`, unless the clock is manual.
  void end_refresh();

  /// What the desktop should show of the pointer and the input method.
  struct Feedback {
    std::shared_ptr<const Cursor> cursor;
    WindowId focus = WindowId::none;
    Offset origin;  ///< Of that window's content.
    Box caret;      ///< In it.
  };
  Feedback feedback();

  // For the control role.

  /// The screen, or one window's frame; nothing if that window does not show.
  std::optional<Image> capture(WindowId id);
  /// Brings a view up to date, and returns the boxes that it has changed; nothing if its window
  /// does not show.
  std::optional<Damage> update(View& view);
  /// Fills in the screen's size, its windows and their counters, and returns the number of changes
  /// so far.
  std::uint64_t describe(DisplayInfo& info) const;
  std::uint64_t changes() const;
  /// Returns whether the number of changes is not `seen`: once that is so, or after `patience`.
  bool wait_for_change(std::uint64_t seen, std::chrono::milliseconds patience);

  /// As on `Idleness`. Each of the two waits returns once there is no obstacle, or after
  /// `patience`.
  Question begin_wait();
  Idleness::Obstacle wait_until_idle(WindowId only, Question since,
                                     std::chrono::milliseconds patience);
  /// Then advances the manual clock, if there is no obstacle or if it `insists`.
  Idleness::Obstacle tick(Question since, std::chrono::milliseconds patience, bool insists);

 private:
  /// Holds the lock for a change, then tells of it.
  class Change {
   public:
    explicit Change(Screen& screen) : screen_(screen), lock_(screen.mutex_) {}
    Change(const Change&) = delete;
    Change& operator=(const Change&) = delete;
    ~Change();

   private:
    Screen& screen_;
    std::unique_lock<std::mutex> lock_;
  };
  class Looking;

  const compositor::PixelBuffer& composite(const Looking& looking);
  void read_layers(std::span<const WindowSnapshot* const> layers, const Damage& part, Image& image);

  compositor::Backend& backend_;
  std::function<void()> on_change_ = [] {};
  DisplayClock clock_;

  mutable std::mutex mutex_;  // For what follows, and never held for long.
  WindowStack stack_;
  Seat seat_;
  Idleness idleness_{stack_, clock_};
  std::uint64_t copies_ = 0;
  std::uint64_t changes_ = 0;
  std::condition_variable changed_;
  std::uint64_t looks_begun_ = 0;
  std::uint64_t looks_ended_ = 0;
  std::condition_variable look_ended_;
  std::uint64_t frames_ = 0;
  std::atomic<std::uint64_t> pixels_recomposited_ = 0;

  std::mutex look_mutex_;                            // For what follows, and taken first.
  std::unique_ptr<compositor::PixelBuffer> pixels_;  // Made when someone first looks.
  Damage to_composite_;
  DamageLog composited_;
  std::uint64_t output_place_ = 0;  // In that.
};

}  // namespace trapeze::daemon
