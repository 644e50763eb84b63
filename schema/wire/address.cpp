#include <trapeze/error.h>
#include <wire/address.h>
#include <wire/descriptor.h>

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <string_view>

namespace trapeze::wire {
namespace {

constexpr std::string_view kScheme = "tls:";

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

// Anyone can make a folder in /tmp, so it counts only if no one else can have put a socket there.
std::string private_folder() {
  std::string folder = fmt::format("/tmp/trapeze-{}", geteuid());
  if (mkdir(folder.c_str(), S_IRWXU) != 0 && errno != EEXIST)
    throw_errno(ErrorKind::lost_connection, "cannot make " + folder);
  struct stat status {};
  if (lstat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) ||
      status.st_uid != geteuid() || (status.st_mode & (S_IRWXG | S_IRWXO)) != 0) {
    throw Error(ErrorKind::file,
                folder + " is not a private folder; set XDG_RUNTIME_DIR or TRAPEZE_DISPLAY");
  }
  return folder;
}

std::optional<TlsAddress> split_host_and_port(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  std::uint16_t port = 0;
  const auto [end, error] = std::from_chars(text.begin() + colon + 1, text.end(), port);
  if (error != std::errc{} || end != text.end()) return std::nullopt;

  std::string_view host = text.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  const auto is_foreign = [&](unsigned char letter) {
    return letter <= ' ' || letter == '[' || letter == ']' || letter == '/' ||
           (letter == ':' && !bracketed);
  };
  if (host.empty() || std::ranges::any_of(host, is_foreign)) return std::nullopt;
  return TlsAddress{std::string(host), port};
}

}  // namespace

TlsAddress TlsAddress::parse(const std::string& text) {
  if (text.starts_with(kScheme)) {
    if (auto address = split_host_and_port(text.substr(kScheme.size()))) return *address;
  }
  throw Error(text + " is not tls:HOST:PORT, such as tls:example.org:7300 or tls:[::1]:7300");
}

std::string TlsAddress::host_and_port() const {
  const bool is_ipv6 = host.find(':') != std::string::npos;
  return fmt::format("{}:{}", is_ipv6 ? "[" + host + "]" : host, port);
}

std::optional<TlsAddress> remote_address(const std::string& address) {
  const std::string text = address.empty() ? environment("TRAPEZE_DISPLAY") : address;
  if (!text.starts_with(kScheme)) return std::nullopt;
  return TlsAddress::parse(text);
}

std::string socket_path(const std::string& address) {
  if (address.starts_with(kScheme)) throw Error(address + " is not the path of a socket");
  std::string path = address.empty() ? environment("TRAPEZE_DISPLAY") : address;
  if (!path.empty() && !path.starts_with(kScheme)) return path;
  return runtime_folder() + "/trapeze-0";
}

std::string runtime_folder() {
  const std::string runtime = environment("XDG_RUNTIME_DIR");
  return runtime.starts_with('/') ? runtime : private_folder();
}

std::string fixed_address(const std::string& address) {
  if (const auto remote = remote_address(address)) return remote->text();
  return std::filesystem::absolute(socket_path(address));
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

bool is_name(std::string_view name) {
  constexpr std::string_view kAllowed =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
  return !name.empty() && name.size() <= 32 && name.find_first_not_of(kAllowed) == name.npos;
}

}  // namespace trapeze::wire
