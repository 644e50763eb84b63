#pragma once

#include <wire/address.h>
#include <wire/descriptor.h>

#include <string>

namespace trapeze::share {

/// A socket that listens on TCP, or at a path for its owner alone.
class Listener {
 public:
  /// Each throws an `Error` if it cannot listen there. Port 0 takes a free one.
  explicit Listener(const wire::TlsAddress& address);
  explicit Listener(std::string path);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener();

  int get() const { return socket_.get(); }
  /// None if the connection has gone again.
  wire::Descriptor accept() const;

  /// On TCP, the numbers that it got.
  const wire::TlsAddress& bound() const { return bound_; }
  bool is_loopback() const;

 private:
  wire::Descriptor socket_;
  wire::TlsAddress bound_;
  std::string path_;
};

}  // namespace trapeze::share
