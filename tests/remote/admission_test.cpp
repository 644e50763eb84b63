// Whom the daemon lets in, and which daemon a client believes.

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>

#include "remote/fixture.h"
#include "remote/network.h"

namespace trapeze::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;
using Admission = WithCredentials;

std::string token_in(const std::string& file) {
  return read_file(file).substr(0, 64);
}

/// OpenSSL's own client, which sends `input` and listens until the daemon hangs up.
Outcome talk_to(RemoteDaemon& daemon, const std::string& input, const char* version = "-tls1_3") {
  return run({"openssl", "s_client", "-quiet", version, "-connect",
              fmt::format("127.0.0.1:{}", daemon.port())},
             {}, input);
}

/// Replaces the key and certificate in `folder` by ones for `names`, and makes the authority that
/// signed them.
void certify(const TemporaryFolder& folder, const std::string& names) {
  const auto issue = [](Command options) {
    options.insert(options.begin(), {"openssl", "req", "-x509", "-newkey", "ed25519", "-noenc"});
    const Outcome outcome = run(options);
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
  };
  const std::string authority = folder / "authority.pem";
  const std::string signing_key = folder / "authority.key";
  issue({"-subj", "/CN=authority", "-keyout", signing_key, "-out", authority});
  issue({"-subj", "/CN=display", "-keyout", folder / "key.pem", "-out", folder / "certificate.pem",
         "-CA", authority, "-CAkey", signing_key, "-addext", "subjectAltName=" + names});
}

TEST_F(Admission, AWrongTokenIsRefusedAndNoTokenIsLogged) {
  RemoteDaemon daemon(ours);
  expect_to_work(connect(daemon.remote()));
  const Credentials theirs;
  give_client(theirs, {"application.token"});
  EXPECT_THAT([&] { connect(daemon.remote()); }, fails_with("refused: the token is wrong"));

  const std::string log = daemon.process().errors();
  EXPECT_THAT(log, HasSubstr("the token is wrong"));
  EXPECT_THAT(log, Not(HasSubstr(token_in(ours / "application.token"))));
  EXPECT_THAT(log, Not(HasSubstr(token_in(theirs / "application.token"))));
}

TEST_F(Admission, AnApplicationTokenCannotControl) {
  RemoteDaemon daemon(ours);
  fs::remove(client / "control.token");
  fs::remove(client / "watch.token");
  EXPECT_THAT([&] { Control{daemon.remote()}; }, fails_with("application token cannot control"));
  EXPECT_THAT([&] { Watcher{daemon.remote()}; }, fails_with("application token cannot"));
}

TEST_F(Admission, AWatchTokenLooksAndDoesNothingElse) {
  RemoteDaemon daemon(ours);
  fs::remove(client / "control.token");
  fs::copy_file(ours / "watch.token", client / "watch.token", fs::copy_options::overwrite_existing);
  Control watching(daemon.remote());
  EXPECT_TRUE(Watcher(daemon.remote()).picture() == watching.screenshot());
  EXPECT_THAT([&] { watching.inject({}); }, fails_with("only watches"));
  EXPECT_THAT([&] { watching.paste(); }, fails_with("only watches"));
  EXPECT_THAT(run({program("trapeze"), "share", "--display", daemon.remote()}).errors,
              HasSubstr("add --view-only"));

  fs::copy_file(ours / "watch.token", client / "control.token");
  EXPECT_THAT([&] { Control{daemon.remote()}; }, fails_with("watch token can only watch"));
  fs::copy_file(ours / "watch.token", client / "application.token",
                fs::copy_options::overwrite_existing);
  EXPECT_THAT([&] { connect(daemon.remote()); }, fails_with("watch token can only watch"));
}

TEST_F(Admission, AControlTokenMayAlsoDraw) {
  RemoteDaemon daemon(ours);
  fs::remove(client / "application.token");
  expect_to_work(connect(daemon.remote()));
  EXPECT_THAT(daemon.process().errors(), HasSubstr("to draw"));
}

TEST_F(Admission, ADaemonWithoutAControlTokenTakesOnlyApplications) {
  fs::remove(ours / "control.token");
  RemoteDaemon daemon(ours);
  expect_to_work(connect(daemon.remote()));
  EXPECT_THAT([&] { Control{daemon.remote()}; }, fails_with("the token is wrong"));
}

TEST_F(Admission, AWrongCertificateEndsTheHandshake) {
  RemoteDaemon daemon(ours);
  give_client(Credentials(), {"certificate.pem"});
  EXPECT_THAT([&] { connect(daemon.remote()); },
              fails_with("certificate is not the one pinned in " + client / "certificate.pem"));
  daemon.process().wait_for("no TLS 1.3 handshake");
}

TEST_F(Admission, WithoutAPinTheCertificateNeedsAnAuthorityAndTheHostsName) {
  certify(ours, "DNS:localhost");
  RemoteDaemon daemon(ours);
  const std::string by_name = fmt::format("tls:localhost:{}", daemon.port());
  fs::remove(client / "certificate.pem");
  EXPECT_THAT([&] { connect(by_name); }, fails_with("against the system's authorities"));
  const Command info{program("trapeze"), "info", "--display", by_name};
  EXPECT_EQ(run(info, {"SSL_CERT_FILE=" + ours / "authority.pem"}).status, 0);

  give_client(ours, {"authority.pem"});
  expect_to_work(connect(by_name));
  EXPECT_THAT([&] { connect(daemon.remote()); }, fails_with("IP address mismatch"));
}

TEST_F(Admission, ACertificateForAnotherNameIsRefused) {
  certify(ours, "DNS:elsewhere.invalid,IP:127.0.0.1");
  RemoteDaemon daemon(ours);
  fs::remove(client / "certificate.pem");
  give_client(ours, {"authority.pem"});
  expect_to_work(connect(daemon.remote()));
  EXPECT_THAT([&] { connect(fmt::format("tls:localhost:{}", daemon.port())); },
              fails_with("hostname mismatch"));
}

TEST_F(Admission, PlainTextIsRefusedInWordsThatAClientReports) {
  RemoteDaemon daemon(ours);
  Process socat({"socat", "-d", "-d", "UNIX-LISTEN:" + client / "plain",
                 fmt::format("TCP:127.0.0.1:{}", daemon.port())});
  socat.wait_for("listening on");
  EXPECT_THAT([&] { connect(client / "plain"); }, fails_with("plain text is refused"));
  daemon.process().wait_for("it sent plain text, not TLS");
}

TEST_F(Admission, AClientRefusesAServerThatSpeaksPlainText) {
  const wire::Descriptor door = listen_on_loopback();
  Process info(
      {program("trapeze"), "info", "--display", fmt::format("tls:127.0.0.1:{}", port_of(door))});
  const wire::Descriptor caller(accept(door.get(), nullptr, nullptr));
  send_all(caller, "HTTP/1.1 400 Bad Request\r\n\r\n");
  EXPECT_THAT(receive_all(caller), Not(HasSubstr(token_in(client / "control.token"))));
  EXPECT_THAT(info.finish().errors, HasSubstr("no TLS 1.3 handshake"));
}

TEST_F(Admission, OlderTlsIsRefused) {
  RemoteDaemon daemon(ours);
  EXPECT_THAT(talk_to(daemon, "", "-tls1_2").errors, HasSubstr("alert protocol version"));
}

TEST_F(Admission, EachBadGreetingHasItsCause) {
  RemoteDaemon daemon(ours);
  EXPECT_THAT(talk_to(daemon, "GET /\n").output, HasSubstr("not a Trapeze client's"));
  EXPECT_THAT(talk_to(daemon, "trapeze 2 control x\n").output, HasSubstr("only version 1"));
  EXPECT_THAT(talk_to(daemon, "trapeze 1 root x\n").output, HasSubstr("lacks a role"));
  EXPECT_EQ(talk_to(daemon, "trapeze 1 control \n").output, "refused the token is wrong\n");
  talk_to(daemon, std::string(1000, 'x'));
  daemon.process().wait_for("its first line is too long");
}

TEST_F(Admission, APeerThatBreaksTheTunnelsRulesIsDropped) {
  using namespace std::string_literals;
  RemoteDaemon daemon(ours);
  const std::string greeting = "trapeze 1 application " + read_file(ours / "application.token");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"\0\x01\0\x40"s, "sent more than it had credit for"},
      {"\x01\xFF\xFF\xFF"s, "gave more credit than was used"},
      {"\x09\0\0\0"s, "a record of an unknown kind"},
      {"\0\x08\0\0not zstd"s, "zstd: Unknown frame descriptor"},
      // The header of a frame with a window of 128 MiB.
      {"\0\x06\0\0\x28\xB5\x2F\xFD\0\x88"s, "zstd: Frame requires too much memory"}};
  for (const auto& [records, cause] : cases) {
    EXPECT_THAT(talk_to(daemon, greeting + records).output, testing::StartsWith("admitted 30\n"));
    daemon.process().wait_for(cause);
  }
  expect_to_work(connect(daemon.remote()));
}

TEST_F(Admission, APeerThatShowsNoTokenIsDroppedAtTheDeadline) {
  RemoteDaemon daemon(ours, {"--login-timeout", "1"});
  const wire::Descriptor silent = connect_to_loopback(daemon.port());
  EXPECT_EQ(talk_to(daemon, "trapeze 1 ").output, "");
  EXPECT_EQ(receive_all(silent), "");
  daemon.process().wait_for("it showed no token in 1 s");
}

TEST_F(Admission, ACrowdOfSilentPeersLocksNoOneOutAndCannotFloodTheLog) {
  RemoteDaemon daemon(ours, {"--login-timeout", "3600"});
  const wire::Descriptor slow = connect_to_loopback(daemon.port());
  send_all(slow, "\x16");  // The first byte of a handshake.
  expect_to_work(connect(daemon.remote()));
  std::vector<wire::Descriptor> crowd(400);
  std::ranges::generate(crowd, [port = daemon.port()] { return connect_to_loopback(port); });

  expect_to_work(connect(daemon.remote()));
  EXPECT_EQ(receive_all(crowd[400 - 128]), "");
  pollfd still_open{.fd = slow.get(), .events = POLLIN};
  EXPECT_EQ(poll(&still_open, 1, 0), 0);
  EXPECT_LT(std::ranges::count(daemon.process().errors(), '\n'), 40);
}

}  // namespace
}  // namespace trapeze::test
