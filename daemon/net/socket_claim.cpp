#include "net/socket_claim.h"

#include <trapeze/error.h>
#include <wire/address.h>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

namespace trapeze::daemon {
namespace {

enum class Occupant { nothing, stale_socket, live_socket, other };

Occupant occupant(const std::string& path) {
  const sockaddr_un address = wire::socket_address(path);
  struct stat status {};
  if (lstat(path.c_str(), &status) != 0) return Occupant::nothing;
  if (!S_ISSOCK(status.st_mode)) return Occupant::other;

  // Only a refusal proves that no one listens. A full queue, for one, does not.
  const wire::Descriptor probe(socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  const bool refused =
      connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 &&
      errno == ECONNREFUSED;
  return refused ? Occupant::stale_socket : Occupant::live_socket;
}

void check_vacant(const std::string& path) {
  const Occupant found = occupant(path);
  if (found == Occupant::live_socket) throw Error(path + " is in use by another program");
  if (found == Occupant::other) throw Error(path + " exists and is not a socket");
}

void remove_if_stale(const std::string& path) {
  if (occupant(path) == Occupant::stale_socket) unlink(path.c_str());
}

}  // namespace

SocketClaim::SocketClaim(const std::string& path, std::vector<std::string> sockets)
    : sockets_(std::move(sockets)), lock_(path) {
  for (const std::string& socket : sockets_) check_vacant(socket);
  for (const std::string& socket : sockets_) remove_if_stale(socket);
}

SocketClaim::~SocketClaim() {
  for (const std::string& socket : sockets_) remove_if_stale(socket);
}

SocketClaim::Lock::Lock(const std::string& socket_path) : path_(socket_path + ".lock") {
  // A daemon that is leaving may remove the file between `open` and `flock`. A lock on that file
  // would keep no one out.
  struct stat status {};
  while (status.st_nlink == 0) {
    file_ = wire::Descriptor(
        open(path_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, S_IRUSR | S_IWUSR));
    if (!file_) wire::throw_errno(ErrorKind::file, "cannot open " + path_);
    if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0) {
      if (errno == EWOULDBLOCK) throw Error(socket_path + " is in use by another daemon");
      wire::throw_errno(ErrorKind::file, "cannot lock " + path_);
    }
    if (fstat(file_.get(), &status) != 0)
      wire::throw_errno(ErrorKind::file, "cannot examine " + path_);
  }
  if (!S_ISREG(status.st_mode) || status.st_size != 0) {
    throw Error(path_ + " exists and is not a lock");
  }
}

SocketClaim::Lock::~Lock() {
  unlink(path_.c_str());
}

}  // namespace trapeze::daemon
