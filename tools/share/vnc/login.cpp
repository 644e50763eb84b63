// RFC 6143 has the handshake, and the community's RFB protocol document has VeNCrypt.

#include "share/vnc/login.h"

#include <openssl/evp.h>
#include <openssl/rand.h>

#include <array>
#include <chrono>

namespace trapeze::share {
namespace {

constexpr std::string_view kRfbVersion = "RFB 003.008\n";

enum Security : std::uint32_t {
  no_security = 1,
  vnc_password = 2,
  vencrypt = 19,
  x509_plain = 262
};

/// Every verdict on a password waits this long, so a guesser gains nothing by hanging up early.
constexpr std::chrono::milliseconds kVerdictDelay{500};
constexpr std::uint32_t kLongestField = 1024;

void require_of_viewer(bool holds) {
  if (!holds) throw Error("the viewer's login is malformed");
}

bool is_same_secret(std::string_view a, std::string_view b) {
  return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

// The viewer encrypts a challenge with DES, and reads each byte of the key backwards. OpenSSL keeps
// DES only as triple DES, which is the same when its three keys are.
bool answers_challenge(Stream viewer, std::string password) {
  password.resize(kVncPasswordBytes);
  std::array<unsigned char, 3 * kVncPasswordBytes> key{};
  for (std::size_t bit = 0; bit < 8 * key.size(); ++bit) {
    if ((password[bit / 8 % kVncPasswordBytes] >> bit % 8 & 1) != 0)
      key[bit / 8] |= 0x80 >> bit % 8;
  }
  std::string challenge(16, '\0');
  std::string answer = challenge;
  const auto bytes = [](std::string& text) {
    return reinterpret_cast<unsigned char*>(text.data());
  };
  const Owned<EVP_CIPHER_CTX, EVP_CIPHER_CTX_free> cipher(allocated(EVP_CIPHER_CTX_new()));
  int length = 16;
  tunnel::require(
      RAND_bytes(bytes(challenge), length) == 1 &&
          EVP_EncryptInit(cipher.get(), EVP_des_ede3_ecb(), key.data(), nullptr) == 1 &&
          EVP_EncryptUpdate(cipher.get(), bytes(answer), &length, bytes(challenge), length) == 1,
      "cannot make a challenge");
  viewer.write(challenge);
  return is_same_secret(viewer.read(answer.size()), answer);
}

void agree_on_tls(Stream viewer) {
  constexpr std::uint32_t kVersion = 0x0002;
  viewer.write(big_endian(kVersion, 2));
  require_of_viewer(viewer.read_number(2) == kVersion);
  viewer.write(big_endian(0, 1) + big_endian(1, 1) + big_endian(x509_plain, 4));
  require_of_viewer(viewer.read_number(4) == x509_plain);
  viewer.write(big_endian(1, 1));
}

bool sends_password(Stream viewer, const std::string& password) {
  const std::uint32_t name_bytes = viewer.read_number(4);
  const std::uint32_t password_bytes = viewer.read_number(4);
  require_of_viewer(name_bytes <= kLongestField && password_bytes <= kLongestField);
  viewer.read(name_bytes);
  return is_same_secret(viewer.read(password_bytes), password);
}

[[noreturn]] void turn_away(Stream viewer, std::uint32_t code, const std::string& cause) {
  viewer.write(big_endian(code, 4) + big_endian(static_cast<std::uint32_t>(cause.size()), 4) +
               cause);
  throw Error(cause);
}

}  // namespace

void log_in(Stream socket, const VncGuard& guard, std::optional<TlsRelay>& relay) {
  const Security security = guard.tls != nullptr ? vencrypt
                            : guard.password     ? vnc_password
                                                 : no_security;
  socket.write(kRfbVersion);
  const std::string version = socket.read(kRfbVersion.size());
  require_of_viewer(version.starts_with("RFB 003."));
  // Any other version counts as 3.3, where the server chooses.
  if (version == kRfbVersion || version == "RFB 003.007\n") {
    socket.write(big_endian(1, 1) + big_endian(security, 1));
    if (socket.read_number(1) != security)
      turn_away(socket, 1, "That kind of login was not offered");
  } else {
    if (security == vencrypt) turn_away(socket, 0, "This display needs a viewer that speaks TLS");
    socket.write(big_endian(security, 4));
  }
  if (!guard.password) return socket.write(version == kRfbVersion ? big_endian(0, 4) : "");

  if (security == vencrypt) {
    agree_on_tls(socket);
    socket = relay.emplace(*guard.tls, socket).plain();
  }
  const bool is_right =
      relay ? sends_password(socket, *guard.password) : answers_challenge(socket, *guard.password);
  std::this_thread::sleep_for(kVerdictDelay);
  if (!is_right) turn_away(socket, 1, "The password is wrong");
  socket.write(big_endian(0, 4));
}

void log_in_to(Stream server) {
  server.read(kRfbVersion.size());
  server.write(kRfbVersion);
  server.read(server.read_number(1));
  server.write(big_endian(no_security, 1));
  if (server.read_number(4) != 0) throw Error("neatvnc refused its own viewer");
}

}  // namespace trapeze::share
