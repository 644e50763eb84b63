#pragma once

#include <module/module.h>
#include <tunnel/client_end.h>
#include <tunnel/credentials.h>
#include <wire/address.h>
#include <wire/role.h>

#include <chrono>
#include <memory>

namespace trapeze::tunnel {

/// What clients need of the tunnel. They get it from `module::load`.
struct TlsModule {
  static constexpr const char* kName = "tls";

  /// Makes a `TunnelClient` with the default credentials.
  std::unique_ptr<ClientEnd> (*connect)(const wire::TlsAddress& daemon, wire::Role role,
                                        std::chrono::seconds patience);
  decltype(&tunnel::default_credentials) default_credentials;
  decltype(&tunnel::make_credentials) make_credentials;
  decltype(&tunnel::make_named_token) make_named_token;
  decltype(&tunnel::revoke_named_token) revoke_named_token;
};

}  // namespace trapeze::tunnel
