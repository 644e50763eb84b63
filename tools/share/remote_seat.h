#pragma once

#include "share/share.h"

#include <trapeze/control.h>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <variant>

namespace trapeze::share {

/// In one message from a viewer, and so in what it may copy.
inline constexpr std::size_t kMessageBytes = 1 << 20;

/// Whether `window` is `ancestor`, or one of its menus and dialogs.
bool descends_from(const WindowInfo& window, WindowId ancestor, const DisplayInfo& info);

/// A viewer's pointer, keyboard and clipboard. Any thread may call it.
///
/// Input goes in order from a thread of its own. Where the daemon is far away, moves that have had
/// to wait are merged.
class RemoteSeat {
 public:
  RemoteSeat(const Scope& scope, DisplayInfo info);
  /// Lets go of the keys, buttons and fingers that are still down.
  ~RemoteSeat();

  /// The position is in the viewer's picture.
  void send(Event input) { enqueue(std::move(input)); }
  void copy(std::string text) { enqueue(ClipboardItem{kPlainText, std::move(text)}); }

  /// Takes the latest account. Returns the clipboard's text if that is news to the viewer.
  std::optional<std::string> see(const DisplayInfo& info);

 private:
  using Action = std::variant<Event, ClipboardItem>;

  void enqueue(Action action);
  void work();
  void perform(Event input);
  void perform(const ClipboardItem& item);
  WindowId aim(Event& input);

  const WindowId window_;

  std::mutex control_mutex_;  ///< For this group.
  Control control_;
  DisplayInfo info_;
  std::optional<std::uint64_t> copies_;
  std::optional<std::string> clipboard_;  ///< As the viewer knows it.
  std::vector<Event> releases_;           ///< One for each thing that is down.
  Point position_;
  WindowId pointed_ = WindowId::none;

  std::mutex queue_mutex_;  ///< For this group.
  std::condition_variable queue_changed_;
  std::deque<Action> queue_;
  bool is_closing_ = false;

  std::thread thread_;
};

}  // namespace trapeze::share
