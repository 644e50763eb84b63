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

  void append(const wire::Message& message, unsigned requests);
  void note(Event::Kind kind, SurfaceId window) { add({Notice{kind, window}, last_}, 0); }
  void note(std::vector<ArrangedWindow> arrangement);
  Serial last() const { return last_; }
  /// The last request that the mirror has seen.
  Serial folded() const { return folded_; }

  /// The daemon has got past that request, and has taken it or not. Returns whether that is news.
  bool settle(Serial serial, bool is_refused);

  /// Folds the oldest messages into the mirror, as far as there are too many and they are settled.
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
    std::vector<bool> dead{};  ///< For each request, once that has been looked for.
    bool is_ripe = false;      ///< Whether enough had followed it by then.
  };

  void add(Entry entry, std::size_t bytes);
  void find_dead();
  void fold_oldest(const Objection& object);
  void fold(const wire::Message& message, const std::vector<bool>& dead, const Objection& object);
  /// Asked once for each request, in order.
  Mirror::Verdict verdict_on(Serial serial, bool is_dead);

  Mirror& mirror_;
  std::deque<Entry> entries_;
  std::size_t weight_ = 0;
  std::deque<Serial> refused_;  // In order.
  Serial folded_ = 1;
  Serial settled_ = 1;
  Serial last_ = 1;
};

}  // namespace trapeze::display
