#include "fuzz/conversation.h"

#include <compositor/cpu.h>
#include <trapeze.capnp.h>
#include <wire/frame_reader.h>

#include <capnp/serialize.h>
#include <sys/socket.h>

#include <future>

#include "fuzz/targets.h"
#include "quotas.h"
#include "session.h"

namespace trapeze::fuzz {
namespace {

Answers listen_to(const wire::Descriptor& socket) {
  Answers answers;
  wire::FrameReader frames(1 << 28);
  while (true) {
    const std::span<std::byte> space = frames.space();
    const ssize_t count = recv(socket.get(), space.data(), space.size(), 0);
    if (count <= 0) return answers;
    frames.commit(count);
    while (const auto frame = frames.next()) {
      capnp::FlatArrayMessageReader message(*frame);
      for (const auto reply : message.getRoot<protocol::Replies>().getReplies()) {
        answers.welcomed |= reply.isWelcome();
        answers.errors += reply.isError() ? 1 : 0;
        if (!reply.isPixels()) continue;
        const auto data = reply.getPixels().getData().asChars();
        answers.pixels.append(data.begin(), data.size());
      }
    }
  }
}

}  // namespace

Answers converse(const std::string& bytes, wire::Role role) {
  const auto backend = compositor::make_cpu_backend();
  daemon::Screen screen(*backend, {96, 64}, daemon::Decoration(1));
  const auto output = daemon::make_headless_output(screen, 60);
  output->stop();  // So that `sync` waits for no refresh.
  const daemon::Quotas quotas{.memory_mib = 4,
                              .total_memory_mib = 4,
                              .resources = 256,
                              .events = 16,
                              .work_millions = 2,
                              .stale_seconds = 0};
  daemon::SharedState shared{*backend, screen, *output, {.limits = limits_of(quotas)}, quotas};

  std::array<int, 2> ends{};
  require(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0, "there are descriptors left");
  const wire::Descriptor client(ends[0]);
  const auto speaker = std::async(std::launch::async, [&] {
    send(client.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    shutdown(client.get(), SHUT_WR);
  });
  auto listener = std::async(std::launch::async, listen_to, std::cref(client));
  {
    daemon::Connection connection(ClientId{1}, {wire::Descriptor(ends[1]), {role}});
    run_session(shared, connection);
  }

  DisplayInfo left;
  screen.describe(left);
  require(left.windows.empty(), "a client's windows go with it");
  require(daemon::MemoryPool::Share(shared.memory).resize(shared.memory.bytes()),
          "a client's memory goes with it");
  return listener.get();
}

}  // namespace trapeze::fuzz
