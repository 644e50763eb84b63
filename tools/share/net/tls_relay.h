#pragma once

#include "share/net/stream.h"
#include "tunnel/tls.h"

#include <thread>

namespace trapeze::share {

/// Speaks TLS on a socket, and offers a plain one in its place.
class TlsRelay {
 public:
  /// Shakes hands as the server, or throws an `Error`.
  TlsRelay(SSL_CTX& context, Stream secure);
  /// Sends all that was written before it.
  ~TlsRelay();

  Stream plain() const { return Stream(plain_.get()); }

 private:
  void relay();

  Stream secure_;
  Owned<SSL, SSL_free> tls_;
  wire::Descriptor plain_;
  wire::Descriptor inner_;  ///< The other end of `plain_`.
  std::thread thread_;
};

}  // namespace trapeze::share
