#pragma once

#include <openssl/ssl.h>

#include <filesystem>
#include <optional>
#include <string>

#include "openssl.h"

namespace trapeze::tunnel {

/// Settings for connections, which allow TLS 1.3 and nothing older.
using TlsContext = Owned<SSL_CTX, SSL_CTX_free>;

/// Shows the certificate in `credentials`. Throws an `Error` if it or its key is unusable.
TlsContext daemon_context(const std::filesystem::path& credentials);

/// Which daemon a client believes: the one with the pinned key or, without a pin, the one that the
/// folder's authority or else the system's vouch for under the host's name.
class Trust {
 public:
  /// Throws an `Error` if a file in `credentials` is unusable.
  explicit Trust(std::filesystem::path credentials);

  /// Its handshakes fail with any other daemon. They must end before this object does.
  TlsContext context_for(const std::string& host) const;
  /// Why a handshake failed, if the daemon's certificate was the reason.
  std::optional<std::string> objection(const SSL* connection) const;

 private:
  std::filesystem::path credentials_;
  Owned<X509, X509_free> pinned_;
  bool has_authority_;
};

}  // namespace trapeze::tunnel
