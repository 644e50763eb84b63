#pragma once

#include <trapeze.capnp.h>
#include <trapeze/display_info.h>
#include <trapeze/error.h>
#include <trapeze/event.h>

#include <cstdint>
#include <span>
#include <string>

#include "socket.h"

namespace trapeze::display {

/// What a daemon says of itself in answer to `hello`.
struct Terms {
  std::string address;
  std::uint32_t version = 0;  ///< Of the protocol: the newest that both sides speak.
  DisplayLimits limits;
  bool shares_memory = false;  ///< Whether descriptors reach the daemon.
  double scale = 1;
  Acceleration acceleration;
};

/// Takes what arrives by a channel. It must not call that.
class Listener {
 public:
  virtual void on_reply(protocol::Reply::Reader reply) = 0;
  virtual void on_event(const Event& event) = 0;
  /// Another daemon has taken over.
  virtual void on_terms(const Terms& /*terms*/) {}
  /// Nothing follows. `is_orderly` says that the daemon has stopped in good order.
  virtual void on_end(const Error& cause, bool is_orderly) = 0;

 protected:
  ~Listener() = default;
};

/// What carries a `Connection`'s messages: one `Link` to a daemon, or a `Survivor` that goes from
/// one to the next. It has said hello, which counts as request 1.
class Channel {
 public:
  Channel() = default;
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  virtual ~Channel() = default;

  /// As they were when it was made, unless the listener has heard of others.
  virtual const Terms& terms() const = 0;
  /// Readable when `receive` has something to give.
  virtual int descriptor() const = 0;

  /// Takes one whole message, and may have to wait for room.
  virtual void send(std::span<iovec> message, const wire::Descriptor& attachment,
                    Listener& listener) = 0;
  /// Gives some of what has arrived, and returns whether anything had. It does not wait.
  virtual bool receive(Listener& listener) = 0;

  /// Goes to another daemon, or throws an `Error` and stays.
  virtual void migrate(const std::string& address) = 0;
  /// Such a channel has a thread, and keeps each message until some reply shows that the daemon has
  /// got past it.
  virtual bool survives() const { return false; }
};

}  // namespace trapeze::display
