#include <trapeze/error.h>
#include <wire/address.h>
#include <wire/descriptor.h>

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>

namespace trapeze::wire {
namespace {

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

// Anyone can make a folder in /tmp, so it counts only if no one else can have put a socket there.
std::string private_folder() {
  std::string folder = fmt::format("/tmp/trapeze-{}", geteuid());
  if (mkdir(folder.c_str(), S_IRWXU) != 0 && errno != EEXIST) throw_errno("cannot make " + folder);
  struct stat status {};
  if (lstat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) ||
      status.st_uid != geteuid() || (status.st_mode & (S_IRWXG | S_IRWXO)) != 0) {
    throw Error(folder + " is not a private folder; set XDG_RUNTIME_DIR or TRAPEZE_DISPLAY");
  }
  return folder;
}

}  // namespace

std::string socket_path(const std::string& address) {
  std::string path = address.empty() ? environment("TRAPEZE_DISPLAY") : address;
  if (path.starts_with("tls:")) throw Error(path + ": this version has no TLS; give a socket path");
  if (!path.empty()) return path;
  const std::string runtime = environment("XDG_RUNTIME_DIR");
  return (runtime.starts_with('/') ? runtime : private_folder()) + "/trapeze-0";
}

sockaddr_un socket_address(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  constexpr std::size_t kLongest = sizeof address.sun_path - 1;
  if (path.size() > kLongest) {
    throw Error(fmt::format("{}: a socket's path may have {} bytes at most", path, kLongest));
  }
  path.copy(address.sun_path, kLongest);
  return address;
}

}  // namespace trapeze::wire
