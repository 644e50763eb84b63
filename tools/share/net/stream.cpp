#include "share/net/stream.h"

#include <wire/address.h>

#include <sys/socket.h>
#include <unistd.h>

namespace trapeze::share {
namespace {

std::size_t transferred(ssize_t result) {
  if (result <= 0) throw Error(ErrorKind::lost_connection, "the viewer has gone");
  return static_cast<std::size_t>(result);
}

}  // namespace

wire::Descriptor connect_to(const std::string& path) {
  const sockaddr_un address = wire::socket_address(path);
  wire::Descriptor end(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (connect(end.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
    return {};
  return end;
}

std::string Stream::read(std::size_t bytes) const {
  std::string all(bytes, '\0');
  for (std::size_t done = 0; done < bytes;)
    done += transferred(TEMP_FAILURE_RETRY(recv(socket_, &all[done], bytes - done, 0)));
  return all;
}

std::uint32_t Stream::read_number(std::size_t bytes) const {
  std::uint32_t number = 0;
  for (const char byte : read(bytes)) number = number << 8 | static_cast<unsigned char>(byte);
  return number;
}

std::string_view Stream::read_some(std::string& space) const {
  return {space.data(),
          transferred(TEMP_FAILURE_RETRY(recv(socket_, space.data(), space.size(), 0)))};
}

void Stream::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    bytes.remove_prefix(
        transferred(TEMP_FAILURE_RETRY(send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL))));
  }
}

void Stream::shut_down() const {
  shutdown(socket_, SHUT_RDWR);
}

std::string big_endian(std::uint32_t number, std::size_t bytes) {
  std::string all;
  while (bytes-- > 0) all += static_cast<char>(number >> 8 * bytes);
  return all;
}

}  // namespace trapeze::share
