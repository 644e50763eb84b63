// What the web server refuses, and what it sends, seen from a client that is no browser.

#include <nlohmann/json.hpp>

#include <csignal>
#include <filesystem>
#include <random>

#include "share/shared_display.h"

namespace trapeze::test {
namespace {

using share::big_endian;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

std::string upgrade(const std::string& query,
                    const std::string& headers = "Host: localhost:1\r\n") {
  return "GET /socket?" + query + " HTTP/1.1\r\n" + headers +
         "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
         "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";
}

/// A text message from a client, with a mask of zeros.
std::string framed(const std::string& text) {
  const auto bytes = static_cast<std::uint32_t>(text.size());
  const std::string length = bytes < 126     ? big_endian(0x80 | bytes, 1)
                             : bytes < 65536 ? "\xFE" + big_endian(bytes, 2)
                                             : "\xFF" + big_endian(0, 4) + big_endian(bytes, 4);
  return "\x81" + length + big_endian(0, 4) + text;
}

const std::string kMeddling = framed(R"({"kind":"button-down","button":1,"x":50,"y":60})") +
                              framed(R"({"kind":"key-down","key":"a"})") +
                              framed(R"({"kind":"copy","text":"theirs"})");

class WebClient : public Peer {
 public:
  WebClient(const Share& share, const std::string& query) : Peer(share.url) {
    stream().write(upgrade(query));
    std::string answer;
    while (!answer.ends_with("\r\n\r\n")) answer += stream().read(1);
    EXPECT_THAT(answer, StartsWith("HTTP/1.1 101"));
    state = nlohmann::json::parse(receive());
  }
  explicit WebClient(const Share& share) : WebClient(share, "token=" + share.token()) {}

  std::string receive() const {
    std::uint32_t bytes = stream().read_number(2) & 0x7F;
    if (bytes == 127) stream().read(4);
    if (bytes >= 126) bytes = stream().read_number(bytes == 126 ? 2 : 4);
    return stream().read(bytes);
  }
  std::string next_frame() const {
    std::string message;
    while (message = receive(), message.starts_with('{')) {
    }
    return message;
  }

  nlohmann::json state;
};

class Guards : public Shared {
 protected:
  Guards() { control.copy(std::array{ClipboardItem{kPlainText, "a secret"}}); }

  void expect_no_change() {
    EXPECT_EQ(take_input(), "");
    EXPECT_EQ(control.paste(), "a secret");
    EXPECT_EQ(control.info().seat, SeatInfo());
  }
};

TEST_F(Guards, TheRightTokenDrivesAndWhatItHeldIsLetGo) {
  const Share share(daemon);
  EXPECT_THAT(share.url, testing::MatchesRegex("http://127.0.0.1:[0-9]+/\\?token=[0-9a-f]{64}"));
  EXPECT_NE(Share(daemon).token(), share.token());
  const WebClient client(share);
  EXPECT_EQ(client.state["clipboard"], "a secret");
  client.finish(kMeddling);
  EXPECT_EQ(take_input(), "button 1 down 10,10\na down\nbutton 1 up 10,10\na up\n");
  EXPECT_EQ(control.paste(), "theirs");
}

TEST_F(Guards, AWrongTokenAForeignOriginAndAForeignHostChangeNothing) {
  const Share share(daemon, {"--host", "Screen.Example"});
  const std::string right = "token=" + share.token();
  for (const std::string& request :
       {upgrade(""), upgrade("token="), upgrade(right + "0"), upgrade(right.substr(0, 69)),
        upgrade("x" + right), upgrade("token=" + std::string(64, '0')),
        upgrade(right, "Host: localhost:1\r\nOrigin: http://other.example\r\n"),
        upgrade(right, "Host: localhost:1\r\nOrigin: http://localhost:2\r\n"),
        upgrade(right, "Host: localhost:1\r\nOrigin: null\r\n"),
        upgrade(right, "Host: other.example\r\nOrigin: http://other.example\r\n"),
        upgrade(right, "Host: 127.0.0.1.other.example\r\n"),
        std::string("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")}) {
    const Peer peer(share.url);
    peer.stream().write(request);
    EXPECT_EQ(peer.stream().read(12), "HTTP/1.1 403") << request;
    peer.finish(kMeddling);
  }
  expect_no_change();
  for (const std::string host : {"screen.example:8", "[::1]:8", "192.0.2.1"}) {
    const std::string request =
        upgrade(right, fmt::format("Host: {0}\r\nOrigin: https://{0}\r\n", host));
    EXPECT_THAT(Peer(share.url).finish(request), StartsWith("HTTP/1.1 101")) << host;
  }
}

TEST_F(Guards, AViewOnlyWatcherChangesNothingAndGetsNoClipboard) {
  const std::string secret(40, 's');
  const Share driving(daemon, {"--token-file", private_file("token", secret + "\n")});
  const Share viewing(daemon, {"--token-file", folder / "token", "--view-only"});
  EXPECT_EQ(driving.token(), secret);
  EXPECT_EQ(WebClient(driving).state["viewToken"], viewing.token());
  for (const auto& [share, token] :
       {std::pair{&viewing, viewing.token()}, {&viewing, secret}, {&driving, viewing.token()}}) {
    const WebClient client(*share, "token=" + token);
    EXPECT_THAT(client.state.dump() + client.finish(kMeddling),
                testing::AllOf(Not(HasSubstr("a secret")), Not(HasSubstr(secret))));
  }
  expect_no_change();
}

TEST_F(Guards, AViewerOfOneWindowNeitherSeesNorReachesAnother) {
  const Application other(daemon.address(), {640, 480}, {.title = "Private"});
  control.move(WindowId{2}, {0, 0});
  const Share share(daemon, {"--window", "1"});
  const WebClient client(share, "window=2&token=" + share.token());
  EXPECT_THAT(client.state.dump(), Not(HasSubstr("Private")));
  EXPECT_EQ(client.next_frame()[0], static_cast<char>(200));
  client.finish(framed(R"({"kind":"key-down","key":"tab","alt":true})") +
                framed(R"({"kind":"button-down","button":1,"x":300,"y":300})"));
  EXPECT_THAT(take_input(), StartsWith("tab down\nbutton 1 down 300,300\n"));
  EXPECT_TRUE(other.take(Event::Kind::button_down).empty());
}

TEST_F(Guards, BadMessagesCloseOnlyTheirOwnConnection) {
  Share share(daemon);
  const WebClient bystander(share);
  bystander.next_frame();
  for (const std::string& message :
       {framed("not JSON"), framed("[]"), framed(R"({"kind":"frame"})"),
        framed(R"({"kind":"copy","text":7})"), framed(R"({"kind":"button-down","button":99})"),
        framed(R"({"kind":"wheel","x":1e999})"), framed("\"\xFF\""),
        framed(std::string(500'000, '[')),
        framed(R"({"kind":"copy","text":")" + std::string(1 << 20, 'x') + "\"}"),
        std::string("\x81\xFF\x7F\xFF\xFF\xFF\xFF\xFF\xFF\xFF....")}) {
    WebClient(share).finish(message + kMeddling);
  }
  std::mt19937 random(1);
  for (int i = 0; i < 100; ++i) {
    std::string request = upgrade("token=wrong");
    for (int edits = 0; edits < 3; ++edits)
      request[random() % request.size()] = static_cast<char>(random());
    EXPECT_THAT(Peer(share.url).finish(request), Not(StartsWith("HTTP/1.1 101")));
  }
  EXPECT_THAT(Peer(share.url).finish("GET /" + std::string(1 << 20, 'a')),
              Not(StartsWith("HTTP/1.1 2")));
  EXPECT_THAT(Peer(share.url).finish("GET /../../etc/passwd HTTP/1.1\r\nHost: localhost\r\n\r\n"),
              StartsWith("HTTP/1.1 404"));
  expect_no_change();

  app.show(app.window, kBlue);
  EXPECT_THAT(bystander.next_frame(), HasSubstr(std::string("\0\0\xFF\xFF", 4)));
  EXPECT_THAT(share.process.errors(), Not(HasSubstr("process ended")));
}

TEST_F(Guards, SilentStrangersCannotFillThePlaces) {
  const Share share(daemon);
  const WebClient first(share);
  std::vector<Peer> strangers;
  strangers.reserve(80);
  for (int i = 0; i < 80; ++i) strangers.emplace_back(share.url);
  WebClient(share).finish(framed(R"({"kind":"text","text":"new"})"));
  first.finish(framed(R"({"kind":"text","text":"old"})"));
  EXPECT_EQ(take_input(), "text 'new'\ntext 'old'\n");
}

TEST_F(Guards, AnIdleScreenSendsOnlyHeartbeatsAndASlowWatcherSkipsFrames) {
  const Share share(daemon);
  const WebClient slow(share);
  const WebClient quick(share);
  quick.next_frame();
  app.window.present();
  app.display->sync();
  EXPECT_EQ(quick.receive(), "{}");

  for (std::uint8_t red = 1; red <= 10; ++red) {
    quick.stream().write(framed(R"({"kind":"shown"})"));
    app.show(app.window, {red, 0, 0});
    EXPECT_THAT(quick.next_frame(), HasSubstr(big_endian(red << 24 | 0xFF, 4)));
  }
  slow.next_frame();
  slow.next_frame();
  slow.stream().write(framed(R"({"kind":"shown"})"));
  EXPECT_THAT(slow.next_frame(), HasSubstr(big_endian(10 << 24 | 0xFF, 4)));
}

TEST_F(Guards, WhatWouldBeUnsafeOrCannotWorkDoesNotStart) {
  const auto refusal = [&](const Command& options) {
    const Outcome outcome =
        run(Share::command(options),
            {"TRAPEZE_DISPLAY=" + daemon.address(), "TRAPEZE_CREDENTIALS=" + folder / "none"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.output, "");
    return outcome.errors;
  };
  write_file(folder / "open", "password");
  chmod((folder / "open").c_str(), 0644);
  EXPECT_THAT(refusal({"--web", "0.0.0.0:0"}), HasSubstr("needs TLS"));
  EXPECT_THAT(refusal({"--vnc", "127.0.0.1:0"}), HasSubstr("needs a password"));
  EXPECT_THAT(refusal({"--vnc", "0.0.0.0:0", "--password-file", private_file("word", "password")}),
              HasSubstr("needs TLS"));
  EXPECT_THAT(refusal({"--vnc", "127.0.0.1:0", "--password-file", private_file("empty", "\n")}),
              HasSubstr("must be a password"));
  EXPECT_THAT(refusal({"--vnc", "127.0.0.1:0", "--password-file", folder / "open"}),
              HasSubstr(folder / "open"));
  EXPECT_THAT(refusal({"--token-file", private_file("short", "guessable")}),
              HasSubstr("is not a token"));
  EXPECT_THAT(refusal({"--web", "8080"}), HasSubstr("is not HOST:PORT"));
  EXPECT_THAT(refusal({"--window", "9"}), HasSubstr("no window 9"));
  EXPECT_THAT(refusal({"--vnc", folder / "open"}), HasSubstr("in use"));
  EXPECT_EQ(read_file(folder / "open"), "password");
}

TEST_F(Guards, ASignalEndsItWithNothingLeftOverOrHeldDown) {
  Share share(daemon, {"--vnc", folder / "vnc"});
  const WebClient client(share);
  client.stream().write(framed(R"({"kind":"key-down","key":"shift"})"));
  expect_input("shift down\n");
  share.process.signal(SIGTERM);
  EXPECT_EQ(share.process.finish().status, 0);
  EXPECT_EQ(take_input(), "shift up\n");
  EXPECT_FALSE(std::filesystem::exists(folder / "vnc"));
}

}  // namespace
}  // namespace trapeze::test
