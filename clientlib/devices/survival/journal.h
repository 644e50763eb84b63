#pragma once

#include <wire/message.h>

#include <deque>
#include <functional>
#include <variant>
#include <vector>

#include "mirror.h"

namespace trapeze::display {

/// The messages that a client has sent and its mirror has not yet seen, with the daemon's news of
/// its windows in between.
///
/// Drawing everything twice would double the client's work. So a message waits here until later
/// ones show whether its pixels matter, and for most applications none of them do.
class Journal {
 public:
  /// Counts the connection's requests from 1.
  using Serial = std::uint64_t;
  /// Hears of a request that the mirror refuses in a daemon's place.
  using Objection = std::function<void(Serial, protocol::Request::Reader, const Error&)>;

  explicit Journal(Mirror& mirror) : mirror_(mirror) {}

  /// A frame ends where the application shows its work, or waits for it.
  void append(const wire::Message& message, unsigned requests, bool ends_frame);
  void note(Event::Kind kind, SurfaceId window) { add({Notice{kind, window}, last_}, 0); }
  /// As it was after the request `serial`.
  void note(std::vector<ArrangedWindow> arrangement, Serial serial);
  Serial last() const { return last_; }
  /// The last request that the mirror has seen.
  Serial folded() const { return folded_; }

  /// The daemon has got past that request, and has taken it or not. Returns whether that is news.
  bool settle(Serial serial, bool is_refused);

  /// Folds the oldest messages into the mirror, as far as they are settled and too many or too old.
  void trim();
  /// Whether there are too many.
  bool is_full() const;
  /// Brings the mirror up to date.
  void fold_all(const Objection& object);

  /// All that it holds, the oldest first.
  std::vector<wire::Message> messages() const;

 private:
  struct Notice {
    Event::Kind kind;
    SurfaceId window;
  };

  struct Entry {
    std::variant<wire::Message, Notice, std::vector<ArrangedWindow>> content;
    Serial last;  ///< The newest request up to here.
    std::size_t weight = 0;
    Deadline too_old{};
    std::vector<bool> dead{};  ///< For each request, once that has been looked for.
    bool is_ripe = false;      ///< Whether enough had followed it by then.
  };

  void add(Entry entry, std::size_t bytes);
  Serial horizon() const;
  void find_dead();
  void fold_oldest(const Objection& object);
  void fold(const wire::Message& message, const std::vector<bool>& dead, const Objection& object);
  /// Asked once for each request, in order.
  Mirror::Verdict verdict_on(Serial serial, bool is_dead);

  Mirror& mirror_;
  std::deque<Entry> entries_;
  std::size_t weight_ = 0;
  std::deque<Serial> refused_;  // These two are in order.
  std::deque<Serial> frame_ends_;
  Serial folded_ = 1;
  Serial settled_ = 1;
  Serial last_ = 1;
};

}  // namespace trapeze::display
