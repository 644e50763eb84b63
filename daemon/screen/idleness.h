#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>

#include "screen/window_stack.h"

namespace trapeze::daemon {

/// Tells apart the times that a client is asked whether it is idle. Later ones are greater.
enum class Question : std::uint64_t { none = 0 };

/// A client's stream of events, as a way to ask it something. It must not wait, nor call the
/// screen.
class Respondent {
 public:
  /// Whether its release knows the question.
  virtual bool can_answer() const = 0;
  /// Sends the question after all the events so far.
  virtual void ask(Question question) = 0;
  virtual std::uint64_t events_so_far() const = 0;

 protected:
  ~Respondent() = default;
};

/// Finds out when applications have caught up with their events. It takes no locks.
///
/// A question follows a client's events down its stream, and the library answers when the
/// application next waits with nothing to take. The answer follows the application's drawing up the
/// stream, so that is done too. Any later event voids it. Nothing is sent unless someone is
/// waiting.
class Idleness {
 public:
  /// What stands in the way, as a sentence that names the window.
  using Obstacle = std::optional<std::string>;

  Idleness(WindowStack& stack, const DisplayClock& clock) : stack_(stack), clock_(clock) {}

  /// A client counts from its first window until `remove`.
  void add(ClientId client, Respondent& respondent, WindowId window);
  void remove(ClientId client) { applications_.erase(client); }
  void note_answer(ClientId client, Question question);

  /// Starts a wait, for which only answers to later questions count.
  Question begin() { return last_ = Question{static_cast<std::uint64_t>(last_) + 1}; }

  // Each of these asks whomever it must, so it is to be called again after any change.

  /// For the client of one window, or for all. Throws an `Error` if one of them cannot answer.
  Obstacle obstacle_to_idle(WindowId only, Question since);
  /// An application is ready for a tick once it has asked for its next frames, or is idle. With
  /// `excuses`, those that are not are passed over from now on, until they answer or ask for one.
  Obstacle obstacle_to_tick(Question since, bool excuses);

 private:
  struct Application {
    Respondent* respondent = nullptr;
    std::deque<WindowId> windows;  ///< The newest, whether or not they still exist.
    Question question = Question::none;
    std::uint64_t events = 0;  ///< Before that.
    bool is_answered = false;
    bool has_ever_answered = false;
    bool is_excused = false;
  };

  ClientId owner_of(WindowId window) const;
  bool is_idle(Application& application, Question since);
  std::string name_of(ClientId client) const;
  std::string describe_delay(ClientId client) const;

  WindowStack& stack_;
  const DisplayClock& clock_;
  std::map<ClientId, Application> applications_;
  // A client that reconnects may still answer a question of the daemon before this one.
  Question last_{static_cast<std::uint64_t>(Clock::now().time_since_epoch().count())};
};

}  // namespace trapeze::daemon
