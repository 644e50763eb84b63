#pragma once

#include <trapeze/display_info.h>
#include <trapeze/error.h>
#include <wire/batch.h>
#include <wire/event_queue.h>

#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "channel.h"
#include "devices/assumptions.h"
#include "trace.h"

namespace trapeze::display {

/// The application fell too far behind its events.
class EventsDropped : public Error {
 public:
  using Error::Error;
};

/// A conversation with a daemon: requests go out in batches, and replies find who waits for them.
///
/// Errors are kept until a call waits. Once the daemon has gone, requests are dropped and every
/// wait for a reply throws.
class Connection : Listener {
 public:
  /// Takes a reply, and returns whether it was the last for its request.
  using Handler = std::function<bool(protocol::Reply::Reader)>;

  /// Hears of each request that the daemon refuses, and says whether that is to be thrown.
  using RefusalFilter = std::function<bool(std::string_view request, Assumptions::Serial serial)>;

  explicit Connection(std::unique_ptr<Channel> channel,
                      std::shared_ptr<Assumptions> assumptions = std::make_shared<Assumptions>(),
                      RefusalFilter filter = {});
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  virtual ~Connection();

  /// They change only while a message is sent or a reply is awaited.
  const Terms& terms() const { return terms_; }
  /// Throws an `Error` that names `feature` and both versions, unless the protocol's is at least
  /// `least`.
  void require(std::uint32_t least, std::string_view feature) const;
  /// Asks the daemon, and keeps the scale.
  ScreenInfo screen();
  /// As on `Display`.
  void migrate(const std::string& address);

  /// Queues the request that `fill` writes, which must not throw.
  template <typename Fill>
  void post(Fill&& fill) {
    add(fill);
    if (!batch_.full()) return;
    batch_.set_full_bytes(std::min(2 * batch_.full_bytes(), wire::kBatchBytes));
    flush();
  }

  /// Sends that request at once, along with a descriptor.
  template <typename Fill>
  void post(Fill&& fill, const wire::Descriptor& attachment) {
    add(fill);
    send(attachment);
  }

  /// Sends that request and gives its replies to `handler`. Then throws the first error since the
  /// last wait, if there is one.
  template <typename Fill>
  void ask(Fill&& fill, const Handler& handler) {
    add(fill);
    await(handler);
    throw_first_error();
  }

  /// Sends what is queued.
  void flush();
  /// Waits until the daemon has caught up, and keeps errors for later.
  void catch_up();
  /// Throws the first error since the last wait, if there is one.
  void throw_first_error();

  /// The next event, or nothing at `deadline`. Throws errors as they come.
  std::optional<Event> next_event(Deadline deadline);
  /// As on `Display`.
  void report_idle();

  /// Whether the daemon has stopped in good order.
  bool had_goodbye() const { return had_goodbye_; }
  /// Readable when `next_event` would not wait.
  int event_descriptor();

 private:
  template <typename Fill>
  void add(const Fill& fill) {
    const protocol::Request::Builder request = batch_.add();
    fill(request);
    const Assumptions::Serial serial = assumptions_->count_request();
    if (tracing_) [[unlikely]]
      trace::print(serial, request);
  }

  bool has_news() const { return end_ || first_error_ || events_.has_news(); }
  void answer();
  bool is_open();
  void send(const wire::Descriptor& attachment);
  void await(const Handler& handler);
  bool wait_to_receive(Deadline deadline);
  bool receive();

  void on_reply(protocol::Reply::Reader reply) override;
  void on_event(const Event& event) override { events_.push(event); }
  void on_terms(const Terms& terms) override { terms_ = terms; }
  void on_end(const Error& cause, bool is_orderly) override;

  std::unique_ptr<Channel> channel_;  // Until the connection ends.
  pid_t owner_ = getpid();
  Terms terms_;
  std::optional<Error> end_;
  bool had_goodbye_ = false;
  unsigned flushes_ = 0;
  wire::RequestBatch batch_{wire::kFirstBatchBytes};
  std::shared_ptr<Assumptions> assumptions_;
  const Handler* handler_ = nullptr;  // For the newest request, until its last reply.
  std::optional<Error> first_error_;
  RefusalFilter refusal_filter_;
  bool tracing_ = trace::is_wanted();

  std::optional<std::uint64_t> question_;  // The last `areYouIdle`, until it is answered.
  wire::EventQueue events_;
  wire::Descriptor event_poll_;  // Made on demand, to watch the channel and the queue at once.
};

}  // namespace trapeze::display
