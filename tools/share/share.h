#pragma once

#include <module/module.h>
#include <trapeze/display_info.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// `trapeze share` shows a display to browsers and VNC viewers. It is a client of the control socket
// like any other, so the daemon parses nothing of theirs.
//
// Each connection has a process of its own, with its own `Watcher`. A slow viewer therefore delays
// no one, and one that makes a library fail loses only its own picture.

namespace trapeze::share {

/// What a viewer may see and do.
struct Scope {
  std::string display;
  WindowId window = WindowId::none;  ///< With its menus and dialogs, in place of the screen.
  bool view_only = false;
};

struct Options {
  Scope scope;
  std::string web = "127.0.0.1:0";
  std::optional<std::string> vnc;
  std::optional<std::string> password_file;
  std::optional<std::string> token_file;
  std::optional<std::string> credentials;  ///< With them, loopback has TLS too.
  std::vector<std::string> hosts;          ///< More names that a request's `Host` may have.
};

struct Output {
  std::function<void(std::string_view)> address;
  std::function<void(std::string_view)> warning;
};

/// The command's way to Beast, neatvnc and OpenSSL.
struct ShareModule {
  static constexpr const char* kName = "share";

  /// Serves until SIGINT, SIGTERM or SIGHUP. Throws an `Error` if it cannot start.
  void (*share)(const Options& options, const Output& output);
};

}  // namespace trapeze::share
