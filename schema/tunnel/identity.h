#pragma once

#include <string>

namespace trapeze::tunnel {

/// What a daemon proves itself with, in PEM.
struct Identity {
  std::string key;
  std::string certificate;
};

/// A new P-256 key, and a certificate to pin: signed by that key, for no host, and for ever.
Identity make_identity();

}  // namespace trapeze::tunnel
