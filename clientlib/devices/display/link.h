#pragma once

#include <wire/frame_reader.h>

#include "channel.h"
#include "trace.h"

namespace trapeze::display {

/// A stream to one daemon, for as long as that lasts.
class Link final : public Channel {
 public:
  /// Connects and says hello. Throws an `Error` unless a daemon answers each step within
  /// `patience`.
  Link(const std::string& address, wire::Role role, std::chrono::seconds patience = kTimeout);

  const Terms& terms() const override { return terms_; }
  int descriptor() const override { return socket_.descriptor(); }
  void send(std::span<iovec> message, const wire::Descriptor& attachment,
            Listener& listener) override;
  bool receive(Listener& listener) override;
  void migrate(const std::string& address) override;

  /// For a caller that must not wait for room.
  Socket& socket() { return socket_; }
  bool has_ended() const { return has_ended_; }
  /// Tells the listener, unless it has ended before.
  void end(const std::string& cause, Listener& listener, bool is_orderly = false);

 private:
  void dispatch(protocol::Reply::Reader reply, Listener& listener);

  Socket socket_;
  wire::FrameReader frames_;
  Terms terms_;
  bool has_ended_ = false;
  bool tracing_ = trace::is_wanted();
};

}  // namespace trapeze::display
