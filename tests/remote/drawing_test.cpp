// What an application sees of a display that is far away.

#include <fmt/core.h>

#include <csignal>
#include <random>

#include "remote/fixture.h"
#include "remote/proxy.h"

namespace trapeze::test {
namespace {

using testing::HasSubstr;
using Remote = WithCredentials;

/// No heartbeat falls within a test.
const Command kQuiet{"--peer-timeout", "86400"};

/// Forwards one connection, as `ssh -L` does: the bytes, and no descriptors.
class Forwarder {
 public:
  Forwarder(const std::string& from, const std::string& to)
      : socat_({"socat", "-d", "-d", "UNIX-LISTEN:" + from, "UNIX-CONNECT:" + to}) {
    socat_.wait_for("listening on");
  }

 private:
  Process socat_;
};

void draw_triangles(Canvas& canvas, int count) {
  std::mt19937 dice(1);
  const auto point = [&] {
    return Point{double(dice() % 20000) / 100, double(dice() % 9999) / 99};
  };
  for (int i = 0; i < count; ++i) {
    canvas.set_source(Color::rgb(dice() % 0x1000000));
    canvas.fill(Path().move_to(point()).line_to(point()).line_to(point()), FillRule::nonzero, 0.5);
  }
}

// The noise does not compress, and is large enough for a `memfd` and for more than a tunnel's
// credit.
Image drawing_on(const std::shared_ptr<Device>& device) {
  Image noise({1300, 1200}, Format::xrgb32);
  std::mt19937 dice(2);
  for (int y = 0; y < noise.size().height; ++y) {
    auto* row = reinterpret_cast<std::uint32_t*>(noise.mutable_view().row(y));
    std::generate_n(row, noise.size().width, [&] { return dice() | 0xFF000000; });
  }
  Canvas canvas(Surface(device, noise));
  draw_triangles(canvas, 100);
  return canvas.target().read();
}

TEST_F(Remote, ADrawingHasTheSameBytesOverTlsAndAForwardedSocketAsInMemory) {
  RemoteDaemon daemon(ours);
  const Forwarder forwarder(client / "far", daemon.address());
  const Image expected = drawing_on(memory_device());
  EXPECT_TRUE(drawing_on(connect(daemon.remote())) == expected);
  EXPECT_TRUE(drawing_on(connect(client / "far")) == expected);
}

TEST_F(Remote, TheCommandLineRendersTheSameFileOverTls) {
  RemoteDaemon daemon(ours);
  const Command render{program("trapeze"), "render", TRAPEZE_SOURCE "/docs/gallery/text.trap", "-"};
  Command remotely = render;
  remotely.insert(remotely.end(), {"--display", daemon.remote()});
  const Outcome outcome = run(remotely);
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_TRUE(outcome.output == run(render).output);
  EXPECT_EQ(run({program("trapeze"), "info"}, {"TRAPEZE_DISPLAY=" + daemon.remote()}).status, 0);
}

TEST_F(Remote, ControlSeesTheSameScreenOverTlsAndAForwardedSocket) {
  RemoteDaemon daemon(ours);
  const Forwarder forwarder(client / "far.control", daemon.address() + ".control");
  const Window window(connect(daemon.remote()), {200, 100});
  fill(window, kRed);
  window.present();
  window.device()->sync();

  const Image screen = Control(daemon.address()).screenshot();
  EXPECT_EQ(screen.pixel(100, 70), premultiply(kRed));
  EXPECT_TRUE(Control(daemon.remote()).screenshot() == screen);
  EXPECT_TRUE(Control(client / "far").screenshot() == screen);
}

TEST_F(Remote, AThousandCallsAndASyncCostOneRoundTrip) {
  RemoteDaemon daemon(ours, kQuiet);
  Proxy proxy(daemon.port());
  const auto display = connect(proxy.address());
  proxy.take_traffic();

  Canvas canvas(Surface(display, {200, 100}));
  draw_triangles(canvas, 1000);
  display->sync();
  EXPECT_EQ(proxy.take_traffic().round_trips, 1);
}

TEST_F(Remote, AFrameLikeTheLastCostsFewBytes) {
  RemoteDaemon daemon(ours, kQuiet);
  Proxy proxy(daemon.port());
  const auto display = connect(proxy.address());
  Canvas canvas(Surface(display, {200, 100}));
  const auto bytes_of_a_frame = [&] {
    draw_triangles(canvas, 1000);
    display->sync();
    return proxy.take_traffic().bytes_up;
  };
  const std::size_t first = bytes_of_a_frame();
  EXPECT_LT(bytes_of_a_frame(), first / 10);
}

TEST_F(Remote, NamesAndIpv6LiteralsWork) {
  RemoteDaemon named(ours, {}, "localhost");
  expect_to_work(connect(fmt::format("tls:localhost:{}", named.port())));
  // This one needs no IPv6 address on the machine.
  RemoteDaemon literal(ours, {}, "[::ffff:127.0.0.1]");
  EXPECT_THAT(literal.remote(), testing::StartsWith("tls:[::ffff:127.0.0.1]:"));
  expect_to_work(connect(literal.remote()));
}

TEST_F(Remote, BothSidesNoticeANetworkThatGoesDark) {
  RemoteDaemon daemon(ours, {"--peer-timeout", "2"});
  Proxy proxy(daemon.port());
  const auto display = connect(proxy.address());
  Control control(daemon.address());
  const std::size_t clients = control.info().clients.size();

  proxy.go_dark();
  EXPECT_THAT([&] { display->sync(); }, fails_with("it has not answered for 2 s"));
  daemon.process().wait_for("it has not answered for 2 s");
  wait_until("the client is gone", [&] { return control.info().clients.size() == clients - 1; });
}

TEST_F(Remote, AClientThatWaitsToWriteNoticesAStoppedDaemon) {
  RemoteDaemon daemon(ours, {"--peer-timeout", "2"});
  const auto display = connect(daemon.remote());
  daemon.process().signal(SIGSTOP);
  EXPECT_THAT([&] { drawing_on(display); }, fails_with("it has not answered for 2 s"));
  daemon.process().signal(SIGCONT);
  expect_to_work(connect(daemon.remote()));
}

TEST_F(Remote, AClientTellsADaemonThatEndsFromOneThatDies) {
  for (const auto& [signal, cause] :
       {std::pair{SIGTERM, "it has stopped"}, std::pair{SIGKILL, "the connection was cut"}}) {
    RemoteDaemon daemon(ours);
    const auto display = connect(daemon.remote());
    daemon.process().signal(signal);
    EXPECT_EQ(daemon.process().finish().status, signal == SIGTERM ? 0 : 128 + signal);
    EXPECT_THAT([&] { display->sync(); }, fails_with(cause));
  }
}

TEST(RemoteAddress, AMalformedOneIsWrongUsage) {
  for (const char* text : {"host:1", "tls:", "tls:host", "tls::1", "tls:host:", "tls:host:65536",
                           "tls:host:-1", "tls:host:1x", "tls:::1:1", "tls:[::1]", "tls:[]:1"}) {
    EXPECT_THAT([&] { wire::TlsAddress::parse(text); }, fails_with("is not tls:HOST:PORT"));
  }
  const Outcome outcome = run({program("trapezed"), "--headless", "--listen", "tcp:127.0.0.1:0"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.errors, HasSubstr("is not tls:HOST:PORT"));
}

TEST(RemoteAddress, ADaemonDoesNotTakeOneForItsSocket) {
  const TemporaryFolder folder;
  Process daemon({program("trapezed"), "--headless"},
                 {"TRAPEZE_DISPLAY=tls:127.0.0.1:0", "XDG_RUNTIME_DIR=" + folder.path()});
  daemon.wait_for("listening on " + folder / "trapeze-0");
  EXPECT_THAT(daemon.errors(), testing::Not(HasSubstr("tls:")));
}

}  // namespace
}  // namespace trapeze::test
