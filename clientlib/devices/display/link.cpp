#include "link.h"

#include <wire/batch.h>
#include <wire/display_info.h>
#include <wire/event.h>
#include <wire/failure.h>

#include <capnp/serialize.h>
#include <fmt/core.h>
#include <sys/mman.h>

#include <optional>

namespace trapeze::display {
namespace {

// A list of every window is the one reply that can be large.
constexpr std::size_t kReplyBytes = 256 << 20;

/// Waits for the answer to `hello`.
class Greeter final : public Listener {
 public:
  explicit Greeter(Terms& terms) : terms_(terms) {}

  /// Throws once there can be none.
  bool is_welcome() const { return failure_ ? throw Error(*failure_) : terms_.version != 0; }

 private:
  void on_reply(protocol::Reply::Reader reply) override {
    if (reply.getSerial() != 1) return;
    if (reply.isError()) return on_end(wire::decode(reply.getError()), false);
    if (!reply.isWelcome()) throw Error("hello got no welcome");
    const auto welcome = reply.getWelcome();
    const std::uint32_t version = welcome.getVersion();
    if (version < 1 || version > protocol::CURRENT_VERSION)
      throw Error(fmt::format("it settles on version {}, which was not offered", version));
    terms_.version = version;
    terms_.limits = wire::decode(welcome.getLimits());
    terms_.shares_memory = welcome.getCapabilities().getSharedMemory();
    terms_.scale = welcome.getScale();
    terms_.acceleration = wire::decode(welcome.getAcceleration());
  }
  void on_event(const Event& /*event*/) override {}
  void on_end(const Error& cause, bool /*is_orderly*/) override {
    if (!failure_) failure_ = cause;
  }

  Terms& terms_;
  std::optional<Error> failure_;
};

}  // namespace

Link::Link(const std::string& address, wire::Role role, std::chrono::seconds patience)
    : socket_(address, role, patience), frames_(kReplyBytes), terms_{socket_.name()} {
  wire::RequestBatch batch;
  auto hello = batch.add();
  hello.initHello().setVersion(protocol::CURRENT_VERSION);
  hello.getHello().setOnlyWatches(role == wire::Role::watch);
  if (tracing_) trace::print(1, hello);
  // A forwarder drops descriptors without a word, so the only way to know is to send one.
  const wire::Descriptor probe(memfd_create("trapeze-probe", MFD_CLOEXEC));
  Greeter greeter(terms_);
  batch.send([&](std::span<iovec> message) { Link::send(message, probe, greeter); });
  for (const Deadline deadline = deadline_after(patience); !greeter.is_welcome();) {
    if (!socket_.wait_to_receive(deadline)) {
      socket_.limit_linger({});
      throw Error(ErrorKind::lost_connection, fmt::format("no daemon at {}: no answer in {} s",
                                                          socket_.name(), patience.count()));
    }
    Link::receive(greeter);
  }
}

void Link::send(std::span<iovec> message, const wire::Descriptor& attachment, Listener& listener) {
  const wire::Descriptor none;
  bool started = false;
  while (!has_ended_ && !message.empty()) {
    const std::optional<std::size_t> sent = socket_.send(message, started ? none : attachment);
    if (!sent) {
      // A daemon that stops ceases to read first, and then sends its last events and the cause.
      const Deadline deadline = deadline_after(std::chrono::seconds(2));
      while (!has_ended_ && socket_.wait_to_receive(deadline)) Link::receive(listener);
      end(socket_.cause_of_end(), listener);
    } else if (*sent > 0) {
      started = true;
      message = wire::skip(message, *sent);
    } else {
      // The daemon stops reading while its replies have no room, so waiting only to send could
      // leave both sides stuck.
      socket_.wait_to_send_or_receive();
      Link::receive(listener);
    }
  }
}

bool Link::receive(Listener& listener) {
  if (has_ended_) return false;
  const std::optional<std::size_t> bytes = socket_.receive(frames_.space());
  if (!bytes) {
    end(socket_.cause_of_end(), listener);
    return false;
  }
  frames_.commit(*bytes);
  try {
    while (const auto frame = frames_.next()) {
      capnp::FlatArrayMessageReader message(*frame, wire::reader_options(*frame));
      for (const auto reply : message.getRoot<protocol::Replies>().getReplies())
        dispatch(reply, listener);
    }
  } catch (const kj::Exception& error) {
    end(fmt::format("a reply is broken: {}", error.getDescription().cStr()), listener);
  } catch (const Error& error) {
    end(fmt::format("a reply is broken: {}", error.what()), listener);
  }
  return *bytes > 0;
}

void Link::migrate(const std::string& /*address*/) {
  throw Error(ErrorKind::unsupported,
              "only a connection that reconnects can migrate; set TRAPEZE_RECONNECT");
}

void Link::end(const std::string& cause, Listener& listener, bool is_orderly) {
  if (std::exchange(has_ended_, true)) return;
  listener.on_end(
      {ErrorKind::lost_connection, fmt::format("lost the daemon at {}: {}", socket_.name(), cause)},
      is_orderly);
}

void Link::dispatch(protocol::Reply::Reader reply, Listener& listener) {
  if (tracing_) trace::print(reply);
  if (reply.isEvent()) {
    if (const auto event = wire::decode(reply.getEvent())) listener.on_event(*event);
  } else if (reply.isGoodbye()) {
    end("it has stopped", listener, true);
  } else {
    listener.on_reply(reply);
    if (reply.isError() && reply.getError().getFatal())
      end(wire::decode(reply.getError()).what(), listener);
  }
}

}  // namespace trapeze::display
