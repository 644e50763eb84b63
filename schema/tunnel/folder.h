#pragma once

#include <wire/role.h>

#include <filesystem>
#include <string>

/// The files in a folder of credentials. Users keep them, so their names and formats stay.
namespace trapeze::tunnel::folder {

inline constexpr const char* kKey = "key.pem";
/// The daemon shows it, and a client that has it accepts no other key.
inline constexpr const char* kCertificate = "certificate.pem";
/// Whose signature a client accepts, if it has no certificate to pin.
inline constexpr const char* kAuthority = "authority.pem";

inline std::string token(wire::Role role) {
  return std::string(name_of(role)) + ".token";
}

/// Holds NAME.token for each application that has a token of its own.
inline constexpr const char* kNamedTokens = "tokens";

/// Whether anything has this name. A broken link counts, so that it is reported and not passed
/// over for a file that is trusted less.
bool has(const std::filesystem::path& file);

/// Throws an `Error` unless `file` is a regular file that only its owner may use.
void check_private(const std::filesystem::path& file);

}  // namespace trapeze::tunnel::folder
