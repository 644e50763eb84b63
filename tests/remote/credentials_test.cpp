// The files of credentials: how they are made, and which are accepted.

#include "remote/fixture.h"

namespace trapeze::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::UnorderedElementsAre;
using CredentialFiles = WithCredentials;

std::vector<std::string> names_in(const fs::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder)) names.push_back(entry.path().filename());
  return names;
}

/// What a daemon says as it refuses to start.
std::string complaint_about(const TemporaryFolder& credentials,
                            const std::string& address = "tls:127.0.0.1:0") {
  const TemporaryFolder folder;
  const Outcome outcome = run({program("trapezed"), "--headless", "--socket", folder / "display",
                               "--listen", address, "--credentials", credentials.path()});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(names_in(folder.path()), testing::IsEmpty());
  return outcome.errors;
}

TEST(CredentialsCommand, MakesPrivateFilesInTheDefaultPlaceAndPrintsNoToken) {
  const TemporaryFolder home;
  const Outcome outcome = run({program("trapeze"), "credentials"},
                              {"TRAPEZE_CREDENTIALS", "XDG_CONFIG_HOME", "HOME=" + home.path()});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  const fs::path folder = home / ".config/trapeze/credentials";
  EXPECT_EQ(fs::status(folder).permissions(), fs::perms::owner_all);
  EXPECT_THAT(names_in(folder),
              UnorderedElementsAre("key.pem", "certificate.pem", "application.token",
                                   "control.token", "watch.token"));
  for (const auto& file : fs::directory_iterator(folder)) {
    EXPECT_EQ(file.status().permissions(), fs::perms::owner_read | fs::perms::owner_write);
  }
  const std::string token = read_file(folder / "control.token");
  EXPECT_THAT(token, testing::MatchesRegex("[0-9a-f]{64}\n"));
  EXPECT_NE(token, read_file(folder / "application.token"));
  EXPECT_THAT(outcome.output + outcome.errors, testing::Not(HasSubstr(token.substr(0, 64))));
}

TEST(CredentialsCommand, ReplacesNothing) {
  const TemporaryFolder folder;
  write_file(folder / "control.token", "precious");
  const Outcome outcome = run({program("trapeze"), "credentials", folder.path()});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.errors, HasSubstr("control.token exists"));
  EXPECT_EQ(read_file(folder / "control.token"), "precious");
  EXPECT_THAT(names_in(folder.path()), UnorderedElementsAre("control.token"));
}

TEST(CredentialsCommand, LeavesNoFileIfOneCannotBeWritten) {
  const TemporaryFolder folder;
  // The key fits in so many bytes, and the certificate does not.
  const Outcome outcome =
      run({"prlimit", "--fsize=300", program("trapeze"), "credentials", folder.path()});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.errors, HasSubstr("cannot write " + folder / "certificate.pem"));
  EXPECT_THAT(names_in(folder.path()), testing::IsEmpty());
}

TEST_F(CredentialFiles, MayHaveBeenSavedOnWindows) {
  RemoteDaemon daemon(ours);
  for (const char* name : {"certificate.pem", "application.token"}) {
    std::string saved = "\xEF\xBB\xBF";
    for (const char letter : read_file(client / name)) {
      saved += letter == '\n' ? "\r\n" : std::string(1, letter);
    }
    write_file(client / name, saved + "\r\n");
  }
  expect_to_work(connect(daemon.remote()));
}

TEST_F(CredentialFiles, AClientNamesTheOneThatIsUnusable) {
  RemoteDaemon daemon(ours);
  const auto connecting = [&] { connect(daemon.remote()); };
  write_file(client / "certificate.pem", "");
  EXPECT_THAT(connecting, fails_with(client / "certificate.pem is not a certificate"));
  write_file(client / "application.token", "short\n");
  EXPECT_THAT(connecting, fails_with(client / "application.token is not a token"));
  fs::permissions(client / "application.token", fs::perms::group_read, fs::perm_options::add);
  EXPECT_THAT(connecting, fails_with("is open to other users, with mode 640"));
  fs::remove(client / "application.token");
  fs::remove(client / "control.token");
  EXPECT_THAT(connecting, fails_with("has neither application.token nor control.token"));
}

TEST_F(CredentialFiles, ADaemonDoesNotStartWithOneThatIsUnusable) {
  EXPECT_THAT(complaint_about(TemporaryFolder()), HasSubstr("`trapeze credentials` makes them"));
  EXPECT_THAT(complaint_about(client), HasSubstr("cannot read " + client / "key.pem"));
  give_client(Credentials(), {"key.pem"});
  EXPECT_THAT(complaint_about(client), HasSubstr("is not the certificate's key"));
  fs::permissions(client / "key.pem", fs::perms::others_read, fs::perm_options::add);
  EXPECT_THAT(complaint_about(client), HasSubstr("key.pem is open to other users"));
  write_file(ours / "control.token", read_file(ours / "application.token"));
  EXPECT_THAT(complaint_about(ours), HasSubstr("the same token for both roles"));
}

TEST_F(CredentialFiles, ADaemonDoesNotStartOnAPortThatIsTaken) {
  RemoteDaemon first(ours);
  EXPECT_THAT(complaint_about(ours, first.remote()),
              HasSubstr("cannot listen on " + first.remote() + ": Address already in use"));
}

}  // namespace
}  // namespace trapeze::test
