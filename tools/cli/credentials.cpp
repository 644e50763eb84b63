#include "subcommands.h"
#include "terminal.h"

#include <tunnel/tls_module.h>

namespace trapeze::cli {

void credentials(const std::optional<std::string>& folder) {
  const auto& tls = module::load<tunnel::TlsModule>();
  const std::string path = folder ? *folder : tls.default_credentials().string();
  tls.make_credentials(path);
  print_line("Made in " + printable(path) + R"(:
  key.pem            stays with the daemon
  certificate.pem    copy to every client
  application.token  copy to clients that draw
  watch.token        copy to clients that may see the whole display, but not touch it
  control.token      copy only to clients that may see and steer the whole display
The daemon and its clients look in TRAPEZE_CREDENTIALS, or else ~/.config/trapeze/credentials.)");
}

void token(const std::string& name, bool revokes, const std::optional<std::string>& folder) {
  const auto& tls = module::load<tunnel::TlsModule>();
  const std::string path = folder ? *folder : tls.default_credentials().string();
  if (revokes) return tls.revoke_named_token(path, name);
  print_line(printable(tls.make_named_token(path, name).string()));
}

}  // namespace trapeze::cli
