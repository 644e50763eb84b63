#pragma once

#include <optional>

#include "inbox.h"
#include "journal.h"
#include "restoration.h"

namespace trapeze::display {

/// Follows a client's conversation with its daemons, and takes the daemon's part whenever there is
/// none. It has no socket and no thread.
class StandIn {
 public:
  StandIn();

  Inbox& inbox() { return inbox_; }
  /// Only `trim`, `take_over` and `hand_over` touch it, so another thread may read it in between.
  Mirror& mirror() { return mirror_; }
  const Journal& journal() const { return journal_; }

  /// What the application sends.
  void follow(const wire::Message& message);
  /// What the daemon sends.
  void follow(protocol::Reply::Reader reply);
  void follow(const Event& event);
  /// Keeps the journal within its bound, while there is a daemon.
  void trim() { journal_.trim(); }

  /// Runs and answers all that no daemon has.
  void take_over();
  /// A new daemon has the mirror's state, and gets the journal's messages next.
  void hand_over(const Restoration& restoration, const Terms& terms);

 private:
  /// A request whose answer has not come, at the end of its message.
  struct Question {
    wire::Message message;
    Journal::Serial serial;
  };

  void answer_if_folded();
  void object(Journal::Serial serial, protocol::Request::Reader request, const Error& error);

  Inbox inbox_{provisional_terms().limits.events};
  Mirror mirror_;
  Journal journal_{mirror_};
  std::optional<Question> question_;
  std::optional<ScreenPixels> screen_;

  // A daemon counts from its own hello. These are the requests that restored the state there, and
  // the application's that they stood for.
  Journal::Serial restoring_requests_ = 1;
  Journal::Serial restored_requests_ = 1;
};

}  // namespace trapeze::display
