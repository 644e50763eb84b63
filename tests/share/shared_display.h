#pragma once

#include <fmt/core.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <sstream>

#include "daemon/application.h"
#include "share/net/stream.h"

namespace trapeze::test {

/// `trapeze share`, once it has printed its addresses.
struct Share {
  explicit Share(const RunningDaemon& daemon, const Command& options = {})
      : process(command(options), {"TRAPEZE_DISPLAY=" + daemon.address()}) {
    const auto lines = 1 + std::ranges::count(options, "--vnc");
    process.wait_for("token=");
    wait_until("it listens", [&] { return std::ranges::count(process.output(), '\n') == lines; });
    std::istringstream(process.output()) >> url >> vnc;
  }

  static Command command(Command options) {
    options.insert(options.begin(), {program("trapeze"), "share"});
    return options;
  }
  static int port_of(const std::string& address) {
    return std::stoi(address.substr(address.rfind(':') + 1));
  }
  std::string token() const { return url.substr(url.find('=') + 1); }

  Process process;
  std::string url;
  std::string vnc;
};

/// A connection to a port on loopback, or to a socket's path.
class Peer {
 public:
  explicit Peer(const std::string& address) {
    if (address.starts_with('/')) {
      socket_ = share::connect_to(address);
    } else {
      socket_ = wire::Descriptor(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
      const sockaddr_in port{AF_INET,
                             htons(static_cast<std::uint16_t>(Share::port_of(address))),
                             {htonl(INADDR_LOOPBACK)}};
      EXPECT_EQ(::connect(socket_.get(), reinterpret_cast<const sockaddr*>(&port), sizeof port), 0);
    }
    const timeval patience{.tv_sec = kPatience.count()};
    setsockopt(socket_.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  }

  share::Stream stream() const { return share::Stream(socket_.get()); }

  /// All that comes until the server closes it, which it must.
  std::string rest() const {
    std::string all;
    std::array<char, 1 << 16> space{};
    ssize_t bytes = 0;
    while ((bytes = recv(socket_.get(), space.data(), space.size(), 0)) > 0)
      all.append(space.data(), bytes);
    EXPECT_TRUE(bytes == 0 || errno == ECONNRESET);
    return all;
  }
  /// Sends as much as the server takes, and waits until it has dealt with all that.
  std::string finish(const std::string& last = {}) const {
    send(socket_.get(), last.data(), last.size(), MSG_NOSIGNAL);
    shutdown(socket_.get(), SHUT_WR);
    return rest();
  }

 private:
  wire::Descriptor socket_;
};

/// A display with one window of many colours, at 40, 50.
class Shared : public testing::Test {
 protected:
  Shared() {
    Canvas canvas(app.window);
    for (int i = 0; i < 40; ++i) {
      canvas.set_source(Color::rgb(0x9E3779 * i & 0xFFFFFF));
      canvas.fill(Path().add_circle({{i * 37.3 - (i - i % 5) * 36, i * 2.6}, 21.4}));
    }
    app.window.present();
    app.display->sync();
    control.move(WindowId{1}, {40, 50});
    take_input();
  }

  /// What the application got from the pointer and the keyboard since the last call, a line each.
  std::string take_input() const {
    using enum Event::Kind;
    app.display->sync();
    std::string all;
    while (const auto event = app.display->poll_event()) {
      const std::string at = fmt::format("{},{}", event->position.x, event->position.y);
      const Event::Kind kind = event->kind;
      const char* half = kind == button_up || kind == key_up || kind == touch_up ? "up" : "down";
      if (kind == button_down || kind == button_up)
        all += fmt::format("button {} {} {}\n", static_cast<int>(event->button), half, at);
      if (kind == touch_down || kind == touch_up) all += fmt::format("finger {} {}\n", half, at);
      if (kind == wheel) all += fmt::format("wheel {},{}\n", event->scroll.x, event->scroll.y);
      if (kind == key_down || kind == key_up)
        all +=
            fmt::format("{}{} {}\n", event->modifiers.control ? "control+" : "", event->key, half);
      if (kind == text || kind == preedit)
        all += fmt::format("{} '{}'\n", kind == text ? "text" : "preedit", event->text);
    }
    return all;
  }

  void expect_input(const std::string& lines) const {
    std::string all;
    wait_until("the application has " + lines, [&] {
      all += take_input();
      return all == lines || !lines.starts_with(all);
    });
    EXPECT_EQ(all, lines);
  }

  std::string private_file(const std::string& name, const std::string& content) const {
    write_file(folder / name, content);
    chmod((folder / name).c_str(), 0600);
    return folder / name;
  }

  std::string credentials() const {
    EXPECT_EQ(
        run({program("trapeze"), "credentials"}, {"TRAPEZE_CREDENTIALS=" + folder / "keys"}).status,
        0);
    return folder / "keys";
  }

  TemporaryFolder folder;
  RunningDaemon daemon{{"--headless", "--size", "640x480"}};
  Control control{daemon.address()};
  Application app{
      daemon.address(), {200, 100}, {.title = "<img src=x onerror=alert(1)>", .takes_touch = true}};
};

}  // namespace trapeze::test
