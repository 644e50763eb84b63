#pragma once

#include <filesystem>
#include <string>

namespace trapeze::tunnel {

/// The folder of credentials: `TRAPEZE_CREDENTIALS`, or else `trapeze/credentials` in the user's
/// configuration folder.
std::filesystem::path default_credentials();

/// Makes a key, its certificate and a token for each role in `folder`, and the folder if need be.
/// It makes all of them, or none and throws an `Error`. It replaces nothing.
void make_credentials(const std::filesystem::path& folder);

/// Makes a token for one application in that folder, and returns its file. It replaces none.
std::filesystem::path make_named_token(const std::filesystem::path& folder,
                                       const std::string& name);
void revoke_named_token(const std::filesystem::path& folder, const std::string& name);

}  // namespace trapeze::tunnel
