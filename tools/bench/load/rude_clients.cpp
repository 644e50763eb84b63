#include "load/rude_clients.h"

#include <trapeze/error.h>

#include <capnp/message.h>
#include <capnp/serialize.h>
#include <trapeze.capnp.h>

#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cstring>

namespace trapeze::bench {
namespace {

using Request = protocol::Request::Builder;

constexpr int kSurface = 1;
constexpr int kSide = 256;

/// A message of the one request that `fill` makes.
template <typename Fill>
std::string message(Fill fill) {
  capnp::MallocMessageBuilder builder;
  fill(builder.initRoot<protocol::Requests>().initRequests(1)[0]);
  const kj::Array<capnp::word> words = capnp::messageToFlatArray(builder);
  return {words.asChars().begin(), words.asChars().end()};
}

std::string opening_a_window() {
  return message([](Request request) {
           auto surface = request.initCreateSurface();
           surface.setSurface(kSurface);
           surface.setWidth(kSide);
           surface.setHeight(kSide);
         }) +
         message([](Request request) { request.initConfigureWindow().setSurface(kSurface); }) +
         message([](Request request) { request.setPresent(kSurface); });
}

/// Blocks until all is written. A descriptor of -1 attaches none.
void send_all(int socket, std::string bytes, int descriptor = -1) {
  iovec all{bytes.data(), bytes.size()};
  msghdr header{.msg_iov = &all, .msg_iovlen = 1};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof descriptor)> control{};
  if (descriptor >= 0) {
    header.msg_control = control.data();
    header.msg_controllen = control.size();
    cmsghdr* rights = CMSG_FIRSTHDR(&header);
    rights->cmsg_len = CMSG_LEN(sizeof descriptor);
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    std::memcpy(CMSG_DATA(rights), &descriptor, sizeof descriptor);
  }
  if (sendmsg(socket, &header, MSG_NOSIGNAL) != std::ssize(bytes))
    throw Error("the daemon hung up");
}

/// A socket that has been welcomed. It stays open until the process ends.
int greet(const std::string& address) {
  sockaddr_un name{.sun_family = AF_UNIX};
  address.copy(name.sun_path, sizeof name.sun_path - 1);
  const int socket = ::socket(AF_UNIX, SOCK_STREAM, 0);
  if (::connect(socket, reinterpret_cast<const sockaddr*>(&name), sizeof name) != 0)
    throw Error("cannot connect to " + address);
  send_all(socket, message([](Request request) { request.initHello(); }));
  if (char first = 0; read(socket, &first, 1) != 1) throw Error("the daemon hung up");
  return socket;
}

}  // namespace

void send_half_a_message(const std::string& address) {
  constexpr unsigned kBytes = kSide * kSide * 4;
  const std::string upload = message([&](Request request) {
    auto write = request.initWritePixels();
    write.setSurface(kSurface);
    auto pixels = write.initPixels();
    pixels.setWidth(kSide);
    pixels.setHeight(kSide);
    pixels.initData(kBytes);
  });
  const int memory = memfd_create("trapeze-bench", 0);
  if (ftruncate(memory, kBytes) != 0) throw Error("cannot make shared memory");
  // In one write, so that whoever sees the window knows that the rest has begun to arrive.
  send_all(greet(address), opening_a_window() + upload.substr(0, upload.size() / 2), memory);
  for (;;) pause();
}

void stop_reading(const std::string& address) {
  const int socket = greet(address);
  send_all(socket, opening_a_window());
  const std::string download = message([](Request request) {
    auto read = request.initReadPixels();
    read.setSurface(kSurface);
    read.setWidth(kSide);
    read.setHeight(kSide);
  });
  for (;;) send_all(socket, download);
}

}  // namespace trapeze::bench
