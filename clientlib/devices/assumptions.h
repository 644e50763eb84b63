#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <list>
#include <memory>

namespace trapeze {

/// What the client takes for done while a daemon may still refuse it. Drawing never waits for a
/// reply, so a refusal comes long after its call, and finds what to undo by its serial number.
class Assumptions {
 public:
  /// Counts a connection's requests from 1.
  using Serial = std::uint64_t;
  /// Hears, once, whether the device refused any of some commands.
  using Verdict = std::function<void(bool refused)>;

  /// Runs `issue`, which gives commands to the device. On a device that takes or refuses them at
  /// once, the verdict comes at once.
  void make(const std::function<void()>& issue, Verdict verdict);

  // For a connection to a daemon.

  Serial count_request() { return ++last_request_; }
  Serial last_request() const { return last_request_; }
  /// The daemon has got past every request before `serial`.
  void reach(Serial serial);
  void refuse(Serial serial);
  /// Whether so many are open that the connection should wait for the daemon.
  bool are_piling_up() const { return open_.size() > 4096; }

 private:
  struct Assumption {
    Serial first;
    Serial last;
    Verdict verdict;
  };

  void settle_oldest(bool refused);

  Serial last_request_ = 0;
  std::deque<Assumption> open_;
};

/// A value that changes at once, and goes back if the device refuses the change.
template <typename T>
class Tentative {
 public:
  explicit Tentative(T value) : history_(std::make_shared<History>(value)) {}

  const T& get() const { return history_->present; }

  void set(T value, Assumptions& assumptions, const std::function<void()>& issue) {
    const auto change = history_->changes.insert(history_->changes.end(), value);
    history_->present = std::move(value);
    assumptions.make(issue, [history = history_, change](bool refused) {
      refused ? history->changes.erase(change)
              : history->changes.erase(history->changes.begin(), change);
      history->present = history->changes.back();
    });
  }

 private:
  struct History {
    explicit History(const T& value) : changes{value}, present(value) {}

    std::list<T> changes;  ///< The last that is known to hold, and all since.
    T present;             ///< The newest, at an address that stays.
  };

  std::shared_ptr<History> history_;
};

}  // namespace trapeze
