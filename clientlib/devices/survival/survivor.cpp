// A survivor is always in one of three states:
//
//   connected  Messages go to the daemon, and into the journal.
//   away       The stand-in runs each message as it comes, and this file's thread tries to connect.
//   restoring  The thread gives the mirror's state to a daemon. Messages wait in the journal.
//
// One mechanism thus serves a crash, an upgrade, a lost link, a daemon that starts late and a move
// to another display. While it is connected, the application's thread reads and writes the socket
// itself, since a hand-over for each message would cost more than all the rest. The other thread
// wakes only for heartbeats, and when the socket is full or has closed.

#include "survivor.h"

#include <wire/address.h>
#include <wire/blocked_signals.h>
#include <wire/failure.h>
#include <wire/migration.h>

#include <fmt/core.h>
#include <sys/epoll.h>
#include <sys/random.h>

#include <array>
#include <condition_variable>
#include <future>
#include <mutex>
#include <random>
#include <thread>

#include "stand_in.h"

namespace trapeze::display {
namespace {

using std::chrono::milliseconds;

/// The pause between attempts doubles from the first to the longest, and each is cut by up to half.
constexpr milliseconds kFirstPause{10};
constexpr milliseconds kLongestPause{800};
/// Drawing waits for a slow daemon past this, as it would for the socket.
constexpr std::size_t kMostUnsentBytes = 2 << 20;
/// A daemon of version 1 that stops closes every window, and only then says why.
constexpr milliseconds kTimeForGoodbye{250};

std::string make_key() {
  std::string key(wire::kKeyBytes, '\0');
  if (getrandom(key.data(), key.size(), 0) != std::ssize(key))
    wire::throw_errno(ErrorKind::unsupported, "cannot get random bytes");
  return key;
}

bool may_pass(const Error& error) {
  return (error.kind() == ErrorKind::lost_connection || error.kind() == ErrorKind::quota) &&
         dynamic_cast<const wire::Distrust*>(&error) == nullptr &&
         dynamic_cast<const StateRefused*>(&error) == nullptr;
}

bool needs_version_2(const wire::Message& message) {
  wire::Message::Reader reader(message);
  for (const auto request : reader.requests()) {
    if (request.isDrawMesh() ||
        (request.isCreateSurface() && request.getCreateSurface().getSeamless()) ||
        (request.isComposite() && request.getComposite().isOutline()))
      return true;
  }
  return false;
}

class Survivor final : public Channel, Listener {
 public:
  Survivor(const std::string& address, milliseconds patience, DrawLabel draw_label)
      : patience_(patience), draw_label_(draw_label), address_(wire::fixed_address(address)) {
    watch(EPOLL_CTL_ADD, stand_in_.inbox().bell());
    try {
      attach(std::make_unique<Lifeline>(address_), key_);
      first_terms_ = terms_of(*line_);
    } catch (const Error& error) {
      if (!may_pass(error)) throw;
      begin_absence(error.what());
    }
    publish();
    alarm_.descriptor();
    const wire::BlockedSignals blocked;
    thread_ = std::thread(&Survivor::run, this);
  }

  ~Survivor() override {
    {
      const std::lock_guard lock(mutex_);
      is_ending_ = true;
      alarm_.set(true);
    }
    thread_.join();
    if (line_) line_->leave();
  }

  const Terms& terms() const override { return first_terms_; }
  int descriptor() const override { return poll_.get(); }
  bool survives() const override { return true; }

  void send(std::span<iovec> pieces, const wire::Descriptor& /*attachment*/,
            Listener& listener) override {
    const wire::Message message(pieces);
    Lock lock(mutex_);
    stand_in_.follow(message);
    if (line_) pass_on(message);
    advance();
    if (is_congested() ||
        (line_ && line_->unsent_bytes() > 0 && !std::exchange(is_flushing_, true)))
      alarm_.set(true);
    changed_.wait(lock, [&] { return !is_congested(); });
    stand_in_.inbox().deliver(listener);
  }

  bool receive(Listener& listener) override {
    const Lock lock(mutex_);
    const bool has_heard = line_ && line_->receive(*this);
    advance();
    return stand_in_.inbox().deliver(listener) || has_heard;
  }

  void migrate(const std::string& address) override {
    Lock lock(mutex_);
    if (is_ending_) throw Error(ErrorKind::lost_connection, "the connection has ended");
    // Only the kind and a copy of the message cross over, so the threads share no exception.
    std::optional<ErrorKind> failure;
    std::string cause;
    errand_ = std::packaged_task<void()>([&] {
      try {
        go_to(address);
      } catch (const Error& error) {
        failure = error.kind();
        cause = error.what();
      }
    });
    std::future<void> done = errand_.get_future();
    alarm_.set(true);
    lock.unlock();
    done.get();
    if (failure) throw Error(*failure, cause);
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  // For either thread, with the lock held.

  void on_reply(protocol::Reply::Reader reply) override { stand_in_.follow(reply); }

  void on_event(const Event& event) override {
    if (event.kind != Event::Kind::close || line_->terms().version >= 2)
      return stand_in_.follow(event);
    if (doubtful_closes_.size() < line_->terms().limits.windows) doubtful_closes_.push_back(event);
    doubt_ends_ = deadline_after(kTimeForGoodbye);
  }

  void on_end(const Error& cause, bool is_orderly) override {
    cause_ = cause.what();
    if (is_orderly) doubtful_closes_.clear();
  }

  void believe_closes() {
    for (const Event& event : std::exchange(doubtful_closes_, {})) stand_in_.follow(event);
  }

  // The application may have made the message for a newer daemon. This one then gets its pixels.
  void pass_on(const wire::Message& message) {
    if (line_->terms().version < 2 && needs_version_2(message))
      line_->end("it takes no outlines, meshes or seamless surfaces", *this);
    if (!line_->has_ended()) line_->send(message);
  }

  /// Does what follows from any message, in either direction.
  void advance() {
    if (line_ && line_->has_ended()) detach(cause_);
    if (line_) return stand_in_.trim();
    if (!is_restoring_) stand_in_.take_over();
  }

  // A daemon of version 1 may never settle a long chain.
  bool is_congested() const {
    if (is_ending_) return false;
    if (!line_) return is_restoring_ && stand_in_.journal().is_full();
    return line_->unsent_bytes() > kMostUnsentBytes ||
           (stand_in_.journal().is_full() && line_->terms().version >= 2);
  }

  // The link stays open, since a daemon that is merely silent would take its end for the client's.
  void detach(const std::string& cause) {
    believe_closes();
    watch(EPOLL_CTL_DEL, line_->descriptor());
    line_->drop_unsent();
    last_line_ = std::move(line_);
    begin_absence(cause);
    alarm_.set(true);
  }

  void begin_absence(const std::string& cause) {
    stand_in_.inbox().announce({.kind = Event::Kind::disconnected, .text = cause});
    is_missed_ = true;
    patience_ends_ = deadline_after(patience_);
    pause_ = kFirstPause;
    schedule_attempt();
  }

  void schedule_attempt() {
    const milliseconds pause(
        std::uniform_int_distribution(pause_.count() / 2, pause_.count())(dice_));
    next_attempt_ = std::min(deadline_after(pause), patience_ends_);
    pause_ = std::min(2 * pause_, kLongestPause);
  }

  void tend() {
    if (line_) line_->tend(*this);
    if (Deadline::clock::now() >= doubt_ends_) believe_closes();
    advance();
    publish();
  }

  /// Wakes the application, wherever it waits.
  void publish() {
    stand_in_.inbox().ring();
    changed_.notify_all();
  }

  void watch(int change, int descriptor) {
    epoll_event readable{.events = EPOLLIN};
    if (epoll_ctl(poll_.get(), change, descriptor, &readable) != 0)
      wire::throw_errno(ErrorKind::quota, "cannot make a descriptor for events");
  }

  // Shared memory would carry pixels past the journal.
  static Terms terms_of(const Lifeline& line) {
    Terms terms = line.terms();
    terms.shares_memory = false;
    return terms;
  }

  // For the survivor's own thread, which takes the lock as it needs.

  void run() {
    try {
      while (!is_ending_) step();
    } catch (const Error& error) {
      give_up(error);
    } catch (const std::exception& error) {
      give_up({ErrorKind::lost_connection, fmt::format("cannot reconnect: {}", error.what())});
    }
    if (errand_.valid()) errand_();
  }

  void step() {
    Lock lock(mutex_);
    std::array watched{pollfd{alarm_.descriptor().get(), POLLIN},
                       pollfd{migrations_.descriptor(), POLLIN},
                       line_ ? line_->watch(is_congested()) : pollfd{-1}};
    is_flushing_ = line_ && line_->unsent_bytes() > 0;
    const Deadline due = line_ ? line_->next_beat() : next_attempt_;
    lock.unlock();
    wait_for(watched, due);

    lock.lock();
    if (is_ending_) return;
    alarm_.set(false);
    tend();
    std::packaged_task<void()> errand = std::move(errand_);
    lock.unlock();

    if (errand.valid()) errand();
    if (watched[1].revents != 0) migrations_.serve(std::bind_front(&Survivor::go_to, this));
    lock.lock();
    const bool is_attempt_due = !line_ && Deadline::clock::now() >= next_attempt_;
    lock.unlock();
    if (is_attempt_due) attempt();
  }

  void attempt() try {
    attach(std::make_unique<Lifeline>(address_), key_);
  } catch (const Error& error) {
    if (!may_pass(error)) throw;
    const Lock lock(mutex_);
    if (Deadline::clock::now() < patience_ends_) return schedule_attempt();
    throw Error(ErrorKind::lost_connection,
                fmt::format("gave up after {} s: {}",
                            std::chrono::duration<double>(patience_).count(), error.what()));
  }

  // Each display gets a key of its own, so that none can claim the windows on another. If the new
  // one refuses, the next attempt returns to the old.
  void go_to(const std::string& wanted) {
    if (is_ending_) throw Error(ErrorKind::lost_connection, "the connection has ended");
    std::string address = wire::fixed_address(wanted);
    std::string key = make_key();
    const auto old = attach(call(address), key);
    address_ = std::move(address);
    key_ = std::move(key);
    if (old) old->leave();
  }

  /// Connects on yet another thread, so that the present link keeps its heartbeat.
  std::unique_ptr<Lifeline> call(const std::string& address) {
    auto line = std::async(std::launch::async, [&] { return std::make_unique<Lifeline>(address); });
    while (line.wait_for(milliseconds(20)) == std::future_status::timeout) {
      const Lock lock(mutex_);
      tend();
    }
    return line.get();
  }

  /// Returns the link that it had before, if any.
  std::unique_ptr<Lifeline> attach(std::unique_ptr<Lifeline> line, const std::string& key) {
    Lock lock(mutex_);
    if (line_) detach("moving to " + line->terms().address);
    stand_in_.take_over();
    is_restoring_ = true;
    publish();
    lock.unlock();
    try {
      const Restoration restoration =
          restore(stand_in_.mirror(), *line, key, draw_label_, is_ending_);
      lock.lock();
      if (std::exchange(is_missed_, false))
        stand_in_.inbox().announce(
            {.kind = Event::Kind::reconnected, .text = line->terms().address});
      stand_in_.hand_over(restoration, terms_of(*line));
      watch(EPOLL_CTL_ADD, line->descriptor());
    } catch (const Error&) {
      if (!lock) lock.lock();
      is_restoring_ = false;
      advance();
      publish();
      lock.unlock();
      line->leave();
      throw;
    }
    is_restoring_ = false;
    line_ = std::move(line);
    for (const wire::Message& message : stand_in_.journal().messages()) pass_on(message);
    publish();
    return std::move(last_line_);
  }

  void give_up(const Error& cause) {
    const Lock lock(mutex_);
    is_ending_ = true;
    stand_in_.inbox().end(cause);
    publish();
  }

  const milliseconds patience_;
  const DrawLabel draw_label_;
  const wire::Descriptor poll_{epoll_create1(EPOLL_CLOEXEC)};  // The inbox's bell and the socket.
  Terms first_terms_ = provisional_terms();
  std::atomic<bool> is_ending_ = false;

  // The thread's own.
  std::string address_;
  std::string key_ = make_key();
  wire::MigrationSocket migrations_;

  std::mutex mutex_;  // For what follows.
  std::condition_variable changed_;
  wire::Bell alarm_;  // Wakes the thread.
  StandIn stand_in_;
  std::unique_ptr<Lifeline> line_;  // Null unless it is connected.
  std::unique_ptr<Lifeline> last_line_;
  std::string cause_;  // Of its end.
  bool is_restoring_ = false;
  bool is_flushing_ = false;  // Whether the thread waits for room in the socket.
  bool is_missed_ = false;    // Whether the application has been told of a loss.
  std::vector<Event> doubtful_closes_;
  Deadline doubt_ends_;
  Deadline patience_ends_;
  Deadline next_attempt_;
  milliseconds pause_ = kFirstPause;
  std::minstd_rand dice_{std::random_device()()};
  std::packaged_task<void()> errand_;

  std::thread thread_;
};

}  // namespace

std::unique_ptr<Channel> make_survivor(const std::string& address, milliseconds patience,
                                       DrawLabel draw_label) {
  return std::make_unique<Survivor>(address, patience, draw_label);
}

}  // namespace trapeze::display
