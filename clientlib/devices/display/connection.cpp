#include "connection.h"

#include <trapeze/error.h>
#include <wire/display_info.h>
#include <wire/event.h>
#include <wire/failure.h>

#include <capnp/serialize.h>
#include <fmt/core.h>
#include <sys/epoll.h>
#include <sys/mman.h>

#include <utility>

namespace trapeze::display {
namespace {

// A list of every window is the one reply that can be large.
constexpr std::size_t kReplyBytes = 256 << 20;

}  // namespace

Deadline deadline_after(std::chrono::milliseconds timeout) {
  const Deadline now = Deadline::clock::now();
  return now + std::clamp(timeout, {}, std::chrono::floor<std::chrono::milliseconds>(kNever - now));
}

Connection::Connection(const std::string& address, wire::Role role,
                       std::shared_ptr<Assumptions> assumptions, RefusalFilter filter)
    : socket_(std::in_place, address, role),
      name_(socket_->name()),
      frames_(kReplyBytes),
      assumptions_(std::move(assumptions)),
      refusal_filter_(std::move(filter)) {
  const Handler take_welcome = [&](protocol::Reply::Reader reply) {
    if (!reply.isWelcome()) throw Error(ErrorKind::lost_connection, "hello got no welcome");
    const auto welcome = reply.getWelcome();
    version_ = welcome.getVersion();
    if (version_ < 1 || version_ > protocol::CURRENT_VERSION)
      throw Error(fmt::format("it settles on version {}, which was not offered", version_));
    limits_ = wire::decode(welcome.getLimits());
    shares_memory_ = welcome.getCapabilities().getSharedMemory();
    scale_ = welcome.getScale();
    acceleration_ = wire::decode(welcome.getAcceleration());
    events_ = wire::EventQueue(limits_.events);
    return true;
  };
  // A forwarder drops descriptors without a word, so the only way to know is to send one.
  const wire::Descriptor probe(memfd_create("trapeze-probe", MFD_CLOEXEC));
  add([](protocol::Request::Builder request) {
    request.initHello().setVersion(protocol::CURRENT_VERSION);
  });
  if (!await(take_welcome, probe, Deadline::clock::now() + kTimeout)) {
    throw Error(ErrorKind::lost_connection,
                fmt::format("no daemon at {}: no answer in {} s", name_, kTimeout.count()));
  }
  throw_first_error();
}

void Connection::require(std::uint32_t least, std::string_view feature) const {
  if (version_ >= least) return;
  throw Error(
      ErrorKind::unsupported,
      fmt::format("{} needs version {} of the protocol, and the daemon at {} speaks version {}",
                  feature, least, name_, version_));
}

ScreenInfo Connection::screen() {
  require(2, "the screen's size");
  Size extent;
  ask([](protocol::Request::Builder request) { request.setDescribeScreen(); },
      [&](protocol::Reply::Reader reply) {
        const auto screen = reply.getScreen();
        if (!(screen.getScale() >= 1)) throw Error("describeScreen got no scale");
        scale_ = screen.getScale();
        extent = {static_cast<int>(screen.getWidth() / scale_),
                  static_cast<int>(screen.getHeight() / scale_)};
        return true;
      });
  return {extent, scale_};
}

void Connection::flush() {
  if (!batch_.empty()) send({});
}

void Connection::catch_up() {
  add([](protocol::Request::Builder request) { request.setSync(); });
  await([](protocol::Reply::Reader /*synced*/) { return true; });
}

void Connection::throw_first_error() {
  const auto error = std::exchange(first_error_, std::nullopt);
  if (!error) return;
  events_.hold_wakeup(!socket_);
  throw Error(*error);
}

std::optional<Event> Connection::next_event(Deadline deadline) {
  flush();
  // Taking all that has arrived lets a run of events merge into its last.
  while (receive()) {
  }
  while (socket_ && !first_error_ && !events_.has_news() && socket_->wait_to_receive(deadline)) {
    receive();
  }
  throw_first_error();
  if (const auto loss = events_.take_loss()) {
    throw EventsDropped(ErrorKind::quota, fmt::format("{}: {}", wire::kEventsRequest, *loss));
  }
  if (!socket_ && !events_.has_news()) throw_lost();
  return events_.pop();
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
    if (socket_) watch(socket_->descriptor());
    event_poll_ = std::move(both);
  }
  return event_poll_.get();
}

void Connection::throw_lost() const {
  throw Error(ErrorKind::lost_connection,
              fmt::format("lost the daemon at {}: {}", name_, cause_of_end_));
}

void Connection::send(const wire::Descriptor& attachment) {
  batch_.send([&](std::span<iovec> pieces) { write(pieces, attachment); });
}

void Connection::write(std::span<iovec> pieces, const wire::Descriptor& attachment) {
  const wire::Descriptor none;
  bool started = false;
  while (socket_ && !pieces.empty()) {
    const std::optional<std::size_t> sent = socket_->send(pieces, started ? none : attachment);
    if (!sent) {
      // A daemon that stops ceases to read first, and then sends its last events and the cause.
      const Deadline deadline = Deadline::clock::now() + std::chrono::seconds(2);
      while (socket_ && socket_->wait_to_receive(deadline)) receive();
      if (socket_) end(socket_->cause_of_end());
    } else if (*sent > 0) {
      started = true;
      pieces = wire::skip(pieces, *sent);
    } else {
      // The daemon stops reading while its replies have no room, so waiting only to send could
      // leave both sides stuck.
      socket_->wait_to_send_or_receive();
      receive();
    }
  }
}

bool Connection::await(const Handler& handler, const wire::Descriptor& attachment,
                       Deadline deadline) {
  handler_ = &handler;
  KJ_DEFER(handler_ = nullptr);
  batch_bytes_ = wire::kFirstBatchBytes;
  send(attachment);
  while (handler_ != nullptr) {
    if (!socket_) throw_lost();
    if (!socket_->wait_to_receive(deadline)) return false;
    receive();
  }
  return true;
}

// Dispatches what has arrived, and returns whether anything had.
bool Connection::receive() {
  if (!socket_) return false;
  const std::optional<std::size_t> bytes = socket_->receive(frames_.space());
  if (!bytes) {
    end(socket_->cause_of_end());
    return false;
  }
  frames_.commit(*bytes);
  try {
    while (const auto frame = frames_.next()) {
      capnp::FlatArrayMessageReader message(*frame, wire::reader_options(*frame));
      for (const auto reply : message.getRoot<protocol::Replies>().getReplies()) dispatch(reply);
    }
  } catch (const kj::Exception& error) {
    end(fmt::format("a reply is broken: {}", error.getDescription().cStr()));
  } catch (const Error& error) {
    end(fmt::format("a reply is broken: {}", error.what()));
  }
  return *bytes > 0;
}

void Connection::dispatch(protocol::Reply::Reader reply) {
  if (tracing_) trace::print(reply);
  if (reply.isEvent()) {
    if (const auto event = wire::decode(reply.getEvent())) events_.push(*event);
    return;
  }
  if (reply.isGoodbye()) {
    had_goodbye_ = true;
    return end("it has stopped");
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
  Error refusal = wire::decode(error);
  if (error.getFatal()) end(refusal.what());
  if (!first_error_) first_error_ = std::move(refusal);
  events_.hold_wakeup(true);
  if (awaited) handler_ = nullptr;
}

void Connection::end(const std::string& cause) {
  if (socket_) cause_of_end_ = cause;
  socket_.reset();
  events_.hold_wakeup(true);
}

}  // namespace trapeze::display
