#include <tunnel/tls_module.h>

#include <tunnel/client.h>

namespace trapeze::tunnel {
namespace {

std::unique_ptr<ClientEnd> connect(const wire::TlsAddress& daemon, wire::Role role,
                                   std::chrono::seconds patience) {
  return std::make_unique<TunnelClient>(daemon, role, default_credentials(), patience);
}

}  // namespace

extern "C" TRAPEZE_API const TlsModule trapeze_module{
    connect, default_credentials, make_credentials, make_named_token, revoke_named_token};

}  // namespace trapeze::tunnel
