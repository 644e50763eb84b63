#include "connection.h"

#include <trapeze/error.h>
#include <wire/event.h>
#include <wire/failure.h>

#include <fmt/core.h>
#include <sys/epoll.h>

#include <utility>

namespace trapeze::display {

Connection::Connection(std::unique_ptr<Channel> channel, std::shared_ptr<Assumptions> assumptions,
                       RefusalFilter filter)
    : channel_(std::move(channel)),
      terms_(channel_->terms()),
      assumptions_(std::move(assumptions)),
      refusal_filter_(std::move(filter)),
      events_(terms_.limits.events) {
  assumptions_->count_request();
}

Connection::~Connection() {
  is_open();
}

void Connection::require(std::uint32_t least, std::string_view feature) const {
  if (terms_.version >= least) return;
  throw Error(
      ErrorKind::unsupported,
      fmt::format("{} needs version {} of the protocol, and the daemon at {} speaks version {}",
                  feature, least, terms_.address, terms_.version));
}

ScreenInfo Connection::screen() {
  require(2, "the screen's size");
  Size extent;
  ask([](protocol::Request::Builder request) { request.setDescribeScreen(); },
      [&](protocol::Reply::Reader reply) {
        const auto screen = reply.getScreen();
        if (!(screen.getScale() >= 1)) throw Error("describeScreen got no scale");
        terms_.scale = screen.getScale();
        extent = {static_cast<int>(screen.getWidth() / terms_.scale),
                  static_cast<int>(screen.getHeight() / terms_.scale)};
        return true;
      });
  return {extent, terms_.scale};
}

void Connection::migrate(const std::string& address) {
  flush();
  if (!is_open()) throw Error(*end_);
  channel_->migrate(address);
  receive();
}

void Connection::flush() {
  if (batch_.empty()) return;
  // A daemon of version 1 reports no progress unless it is asked. A chained request breaks no
  // chain.
  if (terms_.version < 2 && is_open() && channel_->survives() && ++flushes_ % 16 == 0) {
    add([](protocol::Request::Builder request) {
      request.setSync();
      request.setChained(true);
    });
  }
  send({});
}

void Connection::catch_up() {
  add([](protocol::Request::Builder request) { request.setSync(); });
  await([](protocol::Reply::Reader /*synced*/) { return true; });
}

void Connection::throw_first_error() {
  const auto error = std::exchange(first_error_, std::nullopt);
  if (!error) return;
  events_.hold_wakeup(end_.has_value());
  throw Error(*error);
}

std::optional<Event> Connection::next_event(Deadline deadline) {
  flush();
  // Taking all that has arrived lets a run of events merge into its last.
  while (receive()) {
  }
  while (!has_news()) {
    // An application that only looks for events may have more to draw.
    if (question_ && deadline > Deadline::clock::now()) {
      answer();
    } else if (wait_to_receive(deadline)) {
      receive();
    } else {
      break;
    }
  }
  throw_first_error();
  if (const auto loss = events_.take_loss()) {
    throw EventsDropped(ErrorKind::quota, fmt::format("{}: {}", wire::kEventsRequest, *loss));
  }
  if (end_ && !events_.has_news()) throw Error(*end_);
  return events_.pop();
}

void Connection::report_idle() {
  flush();
  while (receive()) {
  }
  while (question_ && !has_news()) answer();
}

// Sending can bring news, and even the next question.
void Connection::answer() {
  add([&](protocol::Request::Builder request) { request.setIdle(*question_); });
  question_.reset();
  flush();
}

// An event that came during a wait for something else is in the queue and no longer in the socket,
// so the socket alone would leave the application asleep.
int Connection::event_descriptor() {
  if (!event_poll_) {
    wire::Descriptor both(epoll_create1(EPOLL_CLOEXEC));
    const auto watch = [&](int descriptor) {
      epoll_event readable{.events = EPOLLIN};
      if (epoll_ctl(both.get(), EPOLL_CTL_ADD, descriptor, &readable) != 0) {
        wire::throw_errno(ErrorKind::lost_connection, "cannot make a descriptor for events");
      }
    };
    watch(events_.wakeup().get());
    if (!end_) watch(channel_->descriptor());
    event_poll_ = std::move(both);
  }
  return event_poll_.get();
}

// `fork` copies no thread, and may copy that of a channel in mid-step. So a child leaves it alone.
bool Connection::is_open() {
  if (!end_ && channel_->survives() && getpid() != owner_) {
    std::ignore = channel_.release();
    end_.emplace(ErrorKind::lost_connection,
                 "a connection that reconnects stays with the parent of a fork");
  }
  return !end_;
}

void Connection::send(const wire::Descriptor& attachment) {
  batch_.send([&](std::span<iovec> message) {
    if (is_open()) channel_->send(message, attachment, *this);
  });
  if (end_) channel_.reset();
}

void Connection::await(const Handler& handler) {
  handler_ = &handler;
  KJ_DEFER(handler_ = nullptr);
  batch_.set_full_bytes(wire::kFirstBatchBytes);
  send({});
  while (handler_ != nullptr) {
    if (end_) throw Error(*end_);
    wait_to_receive(kNever);
    receive();
  }
}

bool Connection::wait_to_receive(Deadline deadline) {
  pollfd watch{.fd = channel_->descriptor(), .events = POLLIN};
  return wait_for({&watch, 1}, deadline);
}

// Returns whether anything had arrived.
bool Connection::receive() {
  const bool has_news = is_open() && channel_->receive(*this);
  if (end_) channel_.reset();
  return has_news;
}

void Connection::on_reply(protocol::Reply::Reader reply) {
  if (reply.isAreYouIdle()) {
    question_ = reply.getAreYouIdle();
    return;
  }
  const bool awaited = handler_ != nullptr && reply.getSerial() == assumptions_->last_request();
  if (!reply.isError()) {
    assumptions_->reach(reply.getSerial());
    if (awaited && (*handler_)(reply)) handler_ = nullptr;
    return;
  }
  const auto error = reply.getError();
  if (error.getRequest() == wire::kEventsRequest) return events_.note_loss();
  assumptions_->refuse(reply.getSerial());
  if (refusal_filter_ && !refusal_filter_(error.getRequest().cStr(), reply.getSerial())) return;
  if (!first_error_) first_error_ = wire::decode(error);
  events_.hold_wakeup(true);
  if (awaited) handler_ = nullptr;
}

void Connection::on_end(const Error& cause, bool is_orderly) {
  end_ = cause;
  had_goodbye_ = is_orderly;
  events_.hold_wakeup(true);
}

}  // namespace trapeze::display
