#pragma once

#include <trapeze/display_info.h>
#include <trapeze/error.h>
#include <wire/batch.h>
#include <wire/event_queue.h>
#include <wire/frame_reader.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "devices/assumptions.h"
#include "socket.h"
#include "trace.h"

namespace trapeze::display {

/// The time at which `timeout` from now ends, however long it is.
Deadline deadline_after(std::chrono::milliseconds timeout);

/// The application fell too far behind its events.
class EventsDropped : public Error {
 public:
  using Error::Error;
};

/// A conversation with a daemon: requests go out in batches, and replies find who waits for them.
///
/// Errors are kept until a call waits. Once the daemon has gone, requests are dropped and every
/// wait for a reply throws.
class Connection {
 public:
  /// Takes a reply, and returns whether it was the last for its request.
  using Handler = std::function<bool(protocol::Reply::Reader)>;

  /// Hears of each request that the daemon refuses, and says whether that is to be thrown.
  using RefusalFilter = std::function<bool(std::string_view request, Assumptions::Serial serial)>;

  /// Connects and says hello. Throws an `Error` unless a daemon answers.
  Connection(const std::string& address, wire::Role role,
             std::shared_ptr<Assumptions> assumptions = std::make_shared<Assumptions>(),
             RefusalFilter filter = {});

  /// The version of the protocol that `hello` settled: the newest that both sides speak.
  std::uint32_t version() const { return version_; }
  /// Throws an `Error` that names `feature` and both versions, unless that is at least `least`.
  void require(std::uint32_t least, std::string_view feature) const;
  const DisplayLimits& limits() const { return limits_; }
  /// Whether descriptors reach the daemon.
  bool shares_memory() const { return shares_memory_; }
  double scale() const { return scale_; }
  /// Asks the daemon, and keeps the scale.
  ScreenInfo screen();
  const Acceleration& acceleration() const { return acceleration_; }

  /// Queues the request that `fill` writes, which must not throw.
  template <typename Fill>
  void post(Fill&& fill) {
    add(fill);
    if (!batch_.full(batch_bytes_)) return;
    flush();
    batch_bytes_ = std::min(2 * batch_bytes_, wire::kBatchBytes);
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

  [[noreturn]] void throw_lost() const;
  void send(const wire::Descriptor& attachment);
  void write(std::span<iovec> pieces, const wire::Descriptor& attachment);
  bool await(const Handler& handler, const wire::Descriptor& attachment = {},
             Deadline deadline = kNever);
  bool receive();
  void dispatch(protocol::Reply::Reader reply);
  void end(const std::string& cause);

  std::optional<Socket> socket_;  // Until the connection ends.
  std::string name_;
  std::string cause_of_end_;
  bool had_goodbye_ = false;
  wire::RequestBatch batch_;
  std::size_t batch_bytes_ = wire::kFirstBatchBytes;
  wire::FrameReader frames_;
  std::shared_ptr<Assumptions> assumptions_;
  const Handler* handler_ = nullptr;  // For the newest request, until its last reply.
  std::optional<Error> first_error_;
  RefusalFilter refusal_filter_;
  std::uint32_t version_ = 0;
  DisplayLimits limits_;
  bool shares_memory_ = false;
  double scale_ = 1;
  Acceleration acceleration_;
  bool tracing_ = trace::is_wanted();

  wire::EventQueue events_{0};
  wire::Descriptor event_poll_;  // Made on demand, to watch the socket and the queue at once.
};

}  // namespace trapeze::display
