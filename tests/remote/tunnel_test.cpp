// The tunnel alone, with the test at both of its sockets.

#include <tunnel/client.h>
#include <tunnel/compression.h>
#include <tunnel/server.h>

#include <sys/wait.h>

#include <atomic>
#include <future>
#include <random>

#include "remote/fixture.h"
#include "remote/network.h"
#include "remote/proxy.h"
#include "support/sanitizers.h"

namespace trapeze::test {
namespace {

using namespace std::chrono_literals;

/// More than credit and all the buffers on the way can hold.
constexpr std::size_t kPlenty = 8 << 20;
/// A record of four bytes in one of TLS.
constexpr std::size_t kHeartbeatBytes = 26;

std::string noise(std::size_t size) {
  std::string bytes(size, '\0');
  std::ranges::generate(bytes, [dice = std::minstd_rand()]() mutable { return char(dice() >> 8); });
  return bytes;
}

class Tunnel : public testing::Test {
 protected:
  Tunnel() {
    const auto on_entry = [this](const std::string&, const tunnel::Grant&,
                                 wire::Descriptor socket) { entry_.set_value(std::move(socket)); };
    gate->start({.on_entry = on_entry,
                 .on_refusal = [](const auto&, const auto& cause) { ADD_FAILURE() << cause; },
                 .on_failure = [this](const auto&, const auto&) { ++failures; }});
    caller.emplace(wire::TlsAddress::parse(proxy.address()), wire::Role::application,
                   credentials_.path(), 60s);
    near = caller->socket();
    far = entry_.get_future().get();
  }

  /// Returns once the proxy has seen `count` heartbeats in a row with no data between them.
  void wait_for_idle_beats(std::size_t count) {
    std::size_t idle_bytes = 0;
    wait_until("only heartbeats pass", [&] {
      const Proxy::Traffic traffic = proxy.take_traffic();
      idle_bytes = traffic.bytes_up + traffic.bytes_down > 1000 ? 0 : idle_bytes + traffic.bytes_up;
      return idle_bytes >= count * kHeartbeatBytes;
    });
  }

 private:
  Credentials credentials_;
  std::promise<wire::Descriptor> entry_;

 protected:
  std::atomic<int> failures = 0;
  std::optional<tunnel::TunnelServer> gate{
      std::in_place, wire::TlsAddress{"127.0.0.1"}, credentials_.path(),
      tunnel::TunnelServer::Timeouts{.login = 60s, .peer = 2s}};
  Proxy proxy{gate->addresses().front().port};
  std::optional<tunnel::TunnelClient> caller;
  wire::Descriptor near;  ///< The client's socket.
  wire::Descriptor far;   ///< The daemon's.
};

TEST_F(Tunnel, TheLastBytesOfAClientThatLeavesArrive) {
  const std::string words = noise(1 << 20);
  ASSERT_TRUE(send_all(near, words));
  caller.reset();
  EXPECT_TRUE(receive_all(far) == words);
  EXPECT_EQ(failures, 0);
}

TEST_F(Tunnel, TheLastBytesOfADaemonThatStopsArriveThoughTheClientStillWrites) {
  const std::jthread chatter([&, words = noise(1000)] {
    while (send_all(near, words)) {
    }
  });
  const std::string words = noise(300 << 10);
  gate->close();
  EXPECT_TRUE(send_all(far, words));
  far = {};
  gate.reset();
  EXPECT_TRUE(receive_all(near) == words);
  EXPECT_EQ(caller->failure(), std::nullopt);
}

TEST_F(Tunnel, WritersThatNoOneReadsAreHeldBackButStayConnected) {
  const std::string words = noise(kPlenty);
  auto up = std::async(std::launch::async, [&] { return send_all(near, words); });
  auto down = std::async(std::launch::async, [&] { return send_all(far, words); });
  wait_for_idle_beats(7);  // The timeout is five.
  EXPECT_EQ(up.wait_for(0s), std::future_status::timeout);
  EXPECT_EQ(down.wait_for(0s), std::future_status::timeout);

  for (const wire::Descriptor* socket : {&near, &far}) {
    std::string heard;
    for (std::string more; heard.size() < kPlenty && !(more = receive_some(*socket)).empty();) {
      heard += more;
    }
    EXPECT_TRUE(heard == words);
  }
  EXPECT_EQ(failures, 0);
}

TEST_F(Tunnel, SilenceIsNoticedEvenWhileBothSidesAreHeldBack) {
  const std::string words = noise(kPlenty);
  const std::jthread up([&] { send_all(near, words); });
  const std::jthread down([&] { send_all(far, words); });
  wait_for_idle_beats(2);
  proxy.go_dark();
  wait_until("both sides give up", [&] { return failures == 1 && caller->failure(); });
  EXPECT_EQ(caller->failure(), "it has not answered for 2 s");
}

TEST_F(Tunnel, AClientCanLeaveADaemonThatIsAliveButReadsNothing) {
  auto writer = std::async(std::launch::async, [&] { return send_all(near, noise(kPlenty)); });
  wait_for_idle_beats(2);
  caller.reset();
  EXPECT_FALSE(writer.get());
  EXPECT_LT(receive_all(far).size(), kPlenty);
}

TEST_F(Tunnel, WhatCompressesWellWaitsCompressed) {
  if (kSanitized) GTEST_SKIP() << kNeedsPlainMemory;
  const auto resident_kib = [] {
    const std::string status = read_file("/proc/self/status");
    return std::stol(status.substr(status.find("VmRSS:") + 6));
  };
  const std::string zeros(1 << 20, '\0');
  const long before = resident_kib();
  for (int i = 0; i < 256; ++i) ASSERT_TRUE(send_all(near, zeros));
  caller.reset();
  EXPECT_LT(resident_kib(), before + 64 * 1024);

  std::size_t arrived = 0;
  for (std::string more; !(more = receive_some(far)).empty();) arrived += more.size();
  EXPECT_EQ(arrived, 256 * zeros.size());
}

TEST_F(Tunnel, AChildProcessThatEndsLeavesItOpen) {
  const pid_t child = fork();
  if (child == 0) {
    caller.reset();
    _exit(0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  send_all(near, "!");
  EXPECT_EQ(receive_some(far), "!");
}

TEST(Compression, EachPieceCanBeRestoredAtOnceIntoAnySpace) {
  tunnel::Compressor compressor;
  tunnel::Decompressor decompressor;
  for (const std::size_t size : {1, 100, 4096, 128 << 10, 300'000}) {
    const std::string plain = noise(size);
    std::vector<std::byte> packed;
    compressor.compress(std::as_bytes(std::span(plain)), packed);
    EXPECT_LE(packed.size(), tunnel::Compressor::bound(size));

    std::string restored;
    std::span<const std::byte> rest = packed;
    std::array<std::byte, 1024> space{};
    for (std::size_t filled = 0; !rest.empty() || filled == space.size();) {
      filled = decompressor.decompress(rest, space).size();
      restored.append(reinterpret_cast<const char*>(space.data()), filled);
    }
    EXPECT_TRUE(restored == plain) << size;
  }
}

}  // namespace
}  // namespace trapeze::test
