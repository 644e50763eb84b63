#pragma once

#include <tunnel/grant.h>

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "greeting.h"

namespace trapeze::tunnel {

/// 256 random bits, in hexadecimal.
std::string make_token();

/// The token in a file. Throws an `Error` if it holds none, or if others may read it.
std::string read_token(const std::filesystem::path& file);

/// What a client that wants `role` says, with the token in `credentials` that comes nearest to
/// that.
Greeting greeting_for(const std::filesystem::path& credentials, wire::Role role);

/// Knows the daemon's tokens when it sees them, but keeps only their digests. It reads those with
/// names each time, so they come and go while it runs.
class TokenCheck {
 public:
  /// Throws an `Error` if `credentials` has no token, or one that is bad.
  explicit TokenCheck(const std::filesystem::path& credentials);

  /// The most that `token` grants. The time that it takes tells nothing of the right ones.
  std::optional<Grant> grant_for(std::string_view token) const;

 private:
  using Digest = std::array<unsigned char, 32>;
  static Digest digest(std::string_view token);

  static bool is_in(const std::filesystem::path& file, const Digest& shown);

  std::filesystem::path named_;
  std::map<wire::Role, Digest> digests_;
};

}  // namespace trapeze::tunnel
