#pragma once

#include <sys/un.h>

#include <cstdint>
#include <optional>
#include <string>

namespace trapeze::wire {

/// Where a daemon listens on the network.
struct TlsAddress {
  /// Reads `tls:HOST:PORT`, with an IPv6 host in brackets, or throws an `Error`.
  static TlsAddress parse(const std::string& text);

  std::string host_and_port() const;
  /// What `parse` reads.
  std::string text() const { return "tls:" + host_and_port(); }

  bool operator==(const TlsAddress&) const = default;

  std::string host;  ///< A name or a number, without brackets.
  std::uint16_t port = 0;
};

/// The daemon on the network that `address` names, or nothing if it names a socket. An empty
/// address stands for `TRAPEZE_DISPLAY`. Throws an `Error` for a malformed one.
std::optional<TlsAddress> remote_address(const std::string& address);

/// The path of the application socket that `address` names. An empty address stands for
/// `TRAPEZE_DISPLAY` if that is a path, or else the user's default. Throws an `Error` for an
/// address that can name no socket.
std::string socket_path(const std::string& address);

/// An address of the same daemon that depends on neither the environment nor the working folder.
std::string fixed_address(const std::string& address);

/// The folder for this user's sockets, which no one else can write to.
std::string runtime_folder();

/// The control socket that goes with an application socket.
inline std::string control_path(const std::string& path) {
  return path + ".control";
}

/// `path` as the system takes it. Throws an `Error` if it is too long.
sockaddr_un socket_address(const std::string& path);

/// Whether it can name a token or a place in a layout, and so be part of a file's name.
bool is_name(std::string_view name);
inline constexpr const char* kNameRule = "1 to 32 letters, digits, hyphens and underscores";

}  // namespace trapeze::wire
