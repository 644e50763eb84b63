#pragma once

#include <tunnel/credentials.h>
#include <wire/address.h>

#include <cstdlib>
#include <filesystem>
#include <initializer_list>

#include "daemon/fixture.h"

namespace trapeze::test {

/// A folder of new credentials.
class Credentials : public TemporaryFolder {
 public:
  Credentials() { tunnel::make_credentials(path()); }
};

/// A headless daemon that also listens on a free port.
class RemoteDaemon : public RunningDaemon {
 public:
  explicit RemoteDaemon(const TemporaryFolder& credentials, Command options = {},
                        const std::string& host = "127.0.0.1")
      : RunningDaemon(listening_on(host, std::move(options)),
                      {"TRAPEZE_CREDENTIALS=" + credentials.path()}) {}

  /// The address that it logged.
  std::string remote() {
    const std::string log = process().errors();
    const std::size_t start = log.find("tls:");
    return log.substr(start, log.find('\n', start) - start);
  }
  std::uint16_t port() { return wire::TlsAddress::parse(remote()).port; }

 private:
  static Command listening_on(const std::string& host, Command options) {
    options.insert(options.end(),
                   {"--headless", "--size", "200x100", "--listen", "tls:" + host + ":0"});
    return options;
  }
};

/// Credentials for a daemon, and a folder that this process and its children use as clients. That
/// starts with the certificate and both tokens.
class WithCredentials : public testing::Test {
 protected:
  WithCredentials() {
    give_client(ours, {"certificate.pem", "application.token", "control.token"});
    setenv("TRAPEZE_CREDENTIALS", client.path().c_str(), 1);
  }
  ~WithCredentials() override { unsetenv("TRAPEZE_CREDENTIALS"); }

  void give_client(const TemporaryFolder& from, std::initializer_list<const char*> names) const {
    for (const char* name : names) {
      std::filesystem::copy(from / name, client / name,
                            std::filesystem::copy_options::overwrite_existing);
    }
  }

  Credentials ours;
  TemporaryFolder client;
};

}  // namespace trapeze::test
