#pragma once

#include <trapeze.capnp.h>
#include <wire/descriptor.h>
#include <wire/frame_reader.h>

#include <capnp/serialize-text.h>
#include <capnp/serialize.h>
#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/mman.h>

#include <deque>
#include <functional>
#include <string>

#include "devices/display/socket.h"

namespace trapeze::test {

using Requests = capnp::List<protocol::Request>::Builder;

/// A framed message from requests in the schema's text form. `edit` writes what text cannot.
inline std::string message(const std::string& requests,
                           const std::function<void(Requests)>& edit = {}) {
  capnp::MallocMessageBuilder builder;
  auto root = builder.initRoot<protocol::Requests>();
  capnp::TextCodec().decode("(requests = [" + requests + "])", root);
  if (edit) edit(root.getRequests());
  const kj::Array<capnp::word> words = capnp::messageToFlatArray(builder);
  return {words.asChars().begin(), words.asChars().size()};
}

inline wire::Descriptor memfd(const std::string& content, int seals) {
  wire::Descriptor memory(memfd_create("test", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  EXPECT_EQ(write(memory.get(), content.data(), content.size()), std::ssize(content));
  EXPECT_EQ(fcntl(memory.get(), F_ADD_SEALS, seals), 0);
  return memory;
}

/// Sends any bytes, and gives replies back as text.
class RawClient {
 public:
  explicit RawClient(const std::string& path) : socket_(path, wire::Role::application) {}

  /// Returns once all is sent, or the daemon has hung up.
  void send(std::string bytes, const wire::Descriptor& attachment = {}) {
    while (!bytes.empty()) {
      iovec piece{bytes.data(), bytes.size()};
      bytes.erase(0, socket_.send({&piece, 1}, attachment).value_or(bytes.size()));
    }
  }

  /// The next reply, or "closed".
  std::string reply() {
    while (replies_.empty()) {
      socket_.wait_to_receive(display::kNever);
      const auto bytes = socket_.receive(frames_.space());
      if (!bytes) return "closed";
      frames_.commit(*bytes);
      while (const auto frame = frames_.next()) {
        capnp::FlatArrayMessageReader reader(*frame);
        for (const auto reply : reader.getRoot<protocol::Replies>().getReplies()) {
          replies_.emplace_back(capnp::TextCodec().encode(reply).cStr());
        }
      }
    }
    std::string oldest = replies_.front();
    replies_.pop_front();
    return oldest;
  }

  std::string ask(const std::string& bytes, const wire::Descriptor& attachment = {}) {
    send(bytes, attachment);
    return reply();
  }

 private:
  display::Socket socket_;
  wire::FrameReader frames_{1 << 24};
  std::deque<std::string> replies_;
};

}  // namespace trapeze::test
