#include "token.h"

#include <wire/address.h>
#include <wire/descriptor.h>

#include <fcntl.h>
#include <fmt/format.h>
#include <openssl/evp.h>
#include <openssl/rand.h>
#include <unistd.h>

#include <algorithm>

#include "folder.h"
#include "openssl.h"

namespace trapeze::tunnel {
namespace {

namespace fs = std::filesystem;
using wire::Role;

constexpr std::size_t kShortest = 32;
constexpr std::size_t kLongest = 256;

// Takes off what editors put around a word.
std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  constexpr std::string_view kBlank = " \t\r\n";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  text.remove_prefix(std::min(text.find_first_not_of(kBlank), text.size()));
  return text.substr(0, text.find_last_not_of(kBlank) + 1);
}

/// A token's file, in memory that is wiped afterwards.
class TokenFile {
 public:
  explicit TokenFile(const fs::path& path) {
    folder::check_private(path);
    const wire::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    const ssize_t bytes = file ? read(file.get(), content_.data(), content_.size()) : -1;
    if (bytes < 0) wire::throw_errno(ErrorKind::file, "cannot read " + path.string());
    token_ = trimmed({content_.data(), static_cast<std::size_t>(bytes)});
    const auto is_visible = [](char letter) { return letter > ' ' && letter <= '~'; };
    if (token_.size() < kShortest || token_.size() > kLongest ||
        !std::ranges::all_of(token_, is_visible)) {
      throw Error(ErrorKind::file,
                  fmt::format("{} is not a token: one word of {} to {} characters, saved as ASCII",
                              path.string(), kShortest, kLongest));
    }
  }
  TokenFile(const TokenFile&) = delete;
  TokenFile& operator=(const TokenFile&) = delete;
  ~TokenFile() { OPENSSL_cleanse(content_.data(), content_.size()); }

  std::string_view token() const { return token_; }

 private:
  std::array<char, 4096> content_{};
  std::string_view token_;
};

std::string no_token_in(const fs::path& credentials) {
  return fmt::format("{} has neither {} nor {}", credentials.string(),
                     folder::token(Role::application), folder::token(Role::control));
}

}  // namespace

std::string make_token() {
  std::array<unsigned char, 32> bits{};
  require(RAND_priv_bytes(bits.data(), bits.size()) == 1, "cannot make a token");
  return fmt::format("{:02x}", fmt::join(bits, ""));
}

std::string read_token(const fs::path& file) {
  return std::string(TokenFile(file).token());
}

// A watcher with a control token gives that role up in its hello, which any release can read.
Greeting greeting_for(const fs::path& credentials, Role role) {
  const bool draws = role == Role::application;
  for (const Role held :
       draws ? wire::kRoles : std::array{Role::control, Role::watch, Role::application}) {
    const fs::path file = credentials / folder::token(held);
    const Role wanted = draws ? role : held == Role::watch ? held : Role::control;
    if (folder::has(file)) return {wanted, read_token(file)};
  }
  throw Error(ErrorKind::file,
              no_token_in(credentials) + "; copy one from the daemon, or set TRAPEZE_CREDENTIALS");
}

TokenCheck::TokenCheck(const fs::path& credentials) : named_(credentials / folder::kNamedTokens) {
  for (const Role role : wire::kRoles) {
    const fs::path file = credentials / folder::token(role);
    if (!folder::has(file)) continue;
    const Digest sum = digest(TokenFile(file).token());
    for (const auto& [other, known] : digests_) {
      if (known != sum) continue;
      throw Error(ErrorKind::file,
                  fmt::format("{} has the same token for both roles, {} and {}",
                              credentials.string(), name_of(other), name_of(role)));
    }
    digests_[role] = sum;
  }
  if (digests_.empty() && !folder::has(named_)) {
    throw Error(ErrorKind::file, no_token_in(credentials) + "; `trapeze credentials` makes them");
  }
}

std::optional<Grant> TokenCheck::grant_for(std::string_view token) const {
  const Digest shown = digest(token);
  for (const auto& [role, known] : digests_) {
    if (CRYPTO_memcmp(known.data(), shown.data(), shown.size()) == 0) return Grant{role};
  }

  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(named_, missing)) {
    const fs::path& file = entry.path();
    if (file.extension() == ".token" && wire::is_name(file.stem().string()) && is_in(file, shown))
      return Grant{Role::application, file.stem(), [=] { return is_in(file, shown); }};
  }
  return std::nullopt;
}

bool TokenCheck::is_in(const fs::path& file, const Digest& shown) try {
  return CRYPTO_memcmp(digest(TokenFile(file).token()).data(), shown.data(), shown.size()) == 0;
} catch (const Error&) {
  return false;
}

TokenCheck::Digest TokenCheck::digest(std::string_view token) {
  Digest sum{};
  require(EVP_Digest(token.data(), token.size(), sum.data(), nullptr, EVP_sha256(), nullptr) == 1,
          "cannot hash a token");
  return sum;
}

}  // namespace trapeze::tunnel
