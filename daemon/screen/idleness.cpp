#include "screen/idleness.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::daemon {
namespace {

/// A test may name a dialog that its own click has just closed.
constexpr std::size_t kRememberedWindows = 256;

std::string describe(const Window& window) {
  const std::string& title = window.style->title;
  return fmt::format("window {}{}", static_cast<std::uint64_t>(window.id),
                     title.empty() ? "" : " ('" + title + "')");
}

}  // namespace

void Idleness::add(ClientId client, Respondent& respondent, WindowId window) {
  Application& application = applications_[client];
  application.respondent = &respondent;
  application.windows.push_back(window);
  if (application.windows.size() > kRememberedWindows) application.windows.pop_front();
}

void Idleness::note_answer(ClientId client, Question question) {
  const auto found = applications_.find(client);
  if (found == applications_.end() || found->second.question != question) return;
  found->second.is_answered = found->second.has_ever_answered = true;
  found->second.is_excused = false;
}

Idleness::Obstacle Idleness::obstacle_to_idle(WindowId only, Question since) {
  const ClientId owner = only != WindowId::none ? owner_of(only) : ClientId::none;
  const auto counts = [&](ClientId client) { return only == WindowId::none || client == owner; };
  Obstacle obstacle;
  for (auto& [client, application] : applications_) {
    if (!counts(client)) continue;
    if (!application.respondent->can_answer()) {
      throw Error(ErrorKind::unsupported,
                  fmt::format("{} cannot say when it is idle, since it speaks version 1 of the "
                              "protocol, as release 1.0 does; use expect instead",
                              name_of(client)));
    }
    if (!is_idle(application, since) && !obstacle) obstacle = describe_delay(client);
  }
  for (const auto& [id, window] : stack_.windows()) {
    if (!counts(window.owner.client) || window.closed) continue;
    if (window.is_stale) return describe(window) + " is stale";
    if ((window.wants_frame || window.frame_is_due) && !clock_.is_manual())
      return describe(window) + " is still animating";
  }
  return obstacle;
}

Idleness::Obstacle Idleness::obstacle_to_tick(Question since, bool excuses) {
  struct Demand {
    bool some_are_wanted = false;
    bool some_are_in_hand = false;
  };
  std::map<ClientId, Demand> all;
  for (const auto& [id, window] : stack_.windows()) {
    if (window.closed) continue;
    all[window.owner.client].some_are_wanted |= window.wants_frame;
    all[window.owner.client].some_are_in_hand |= window.got_frame && !window.wants_frame;
  }
  Obstacle obstacle;
  for (auto& [client, application] : applications_) {
    const auto [some_are_wanted, some_are_in_hand] = all[client];
    if (some_are_wanted) application.is_excused = false;
    const bool can_answer = application.respondent->can_answer();
    if (application.is_excused || (!some_are_in_hand && (some_are_wanted || !can_answer)) ||
        (can_answer && is_idle(application, since)))
      continue;
    application.is_excused = excuses;
    if (!obstacle) obstacle = describe_delay(client);
  }
  return obstacle;
}

// A window that no one remembers went with its application, which thus has nothing left to do.
ClientId Idleness::owner_of(WindowId window) const {
  if (!stack_.has_opened(window))
    throw Error(fmt::format("window: there is no window {}", static_cast<std::uint64_t>(window)));
  if (const auto found = stack_.windows().find(window); found != stack_.windows().end())
    return found->second.owner.client;
  for (const auto& [client, application] : applications_) {
    if (std::ranges::count(application.windows, window) > 0) return client;
  }
  return ClientId::none;
}

bool Idleness::is_idle(Application& application, Question since) {
  const std::uint64_t events = application.respondent->events_so_far();
  if (application.question < since || application.events != events) {
    application.respondent->ask(application.question = begin());
    application.events = events;
    application.is_answered = false;
  }
  return application.is_answered;
}

std::string Idleness::name_of(ClientId client) const {
  for (const auto& [id, window] : stack_.windows()) {
    if (window.owner.client == client) return "the application of " + describe(window);
  }
  return fmt::format("the application that had window {}",
                     static_cast<std::uint64_t>(applications_.at(client).windows.back()));
}

std::string Idleness::describe_delay(ClientId client) const {
  const Application& application = applications_.at(client);
  if (application.has_ever_answered || !application.respondent->can_answer())
    return name_of(client) + " is still busy";
  return name_of(client) +
         " has not waited for an event; a loop of its own must call Display::report_idle";
}

}  // namespace trapeze::daemon
