#include "tls.h"

#include <fmt/core.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include "folder.h"

namespace trapeze::tunnel {
namespace {

namespace fs = std::filesystem;

// OpenSSL would otherwise free its tables at `exit`, under a tunnel that is still running.
void start_openssl() {
  require(OPENSSL_init_ssl(OPENSSL_INIT_NO_ATEXIT, nullptr) == 1, "cannot start OpenSSL");
}

// OpenSSL would otherwise ask at the terminal.
int no_passphrase(char* /*space*/, int /*size*/, int /*writing*/, void* /*data*/) {
  return -1;
}

TlsContext make_context(const SSL_METHOD* side) {
  // A display may be in a global, and be used after OpenSSL would have cleaned up.
  OPENSSL_init_ssl(OPENSSL_INIT_NO_ATEXIT, nullptr);
  TlsContext context(SSL_CTX_new(side));
  require(context && SSL_CTX_set_min_proto_version(context.get(), TLS1_3_VERSION) == 1,
          "cannot set up TLS 1.3");
  return context;
}

Owned<X509, X509_free> read_certificate(const fs::path& path) {
  const Owned<BIO, BIO_free> file(BIO_new_file(path.c_str(), "re"));
  require(file != nullptr, "cannot read " + path.string());
  Owned<X509, X509_free> certificate(
      PEM_read_bio_X509(file.get(), nullptr, no_passphrase, nullptr));
  require(certificate != nullptr, path.string() + " is not a certificate in PEM, saved as ASCII");
  return certificate;
}

// The handshake proves that the daemon holds the key, so names and dates have nothing to add.
int has_pinned_key(X509_STORE_CTX* check, void* pinned) {
  const EVP_PKEY* shown = X509_get0_pubkey(X509_STORE_CTX_get0_cert(check));
  const EVP_PKEY* expected = X509_get0_pubkey(static_cast<const X509*>(pinned));
  if (shown != nullptr && expected != nullptr && EVP_PKEY_eq(shown, expected) == 1) return 1;
  X509_STORE_CTX_set_error(check, X509_V_ERR_CERT_REJECTED);
  return 0;
}

void expect_host(SSL_CTX* context, const std::string& host) {
  X509_VERIFY_PARAM* rules = SSL_CTX_get0_param(context);
  X509_VERIFY_PARAM_set_hostflags(rules, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
  require(X509_VERIFY_PARAM_set1_ip_asc(rules, host.c_str()) == 1 ||
              X509_VERIFY_PARAM_set1_host(rules, host.data(), host.size()) == 1,
          "cannot check for the name " + host);
}

}  // namespace

TlsContext daemon_context(const fs::path& credentials) {
  start_openssl();
  const fs::path certificate = credentials / folder::kCertificate;
  const fs::path key = credentials / folder::kKey;
  TlsContext context = make_context(TLS_server_method());
  // Connections are few and long, so resuming one would save nothing.
  SSL_CTX_set_num_tickets(context.get(), 0);
  SSL_CTX_set_default_passwd_cb(context.get(), no_passphrase);

  require(SSL_CTX_use_certificate_chain_file(context.get(), certificate.c_str()) == 1,
          "cannot use " + certificate.string() + " as a certificate in PEM");
  folder::check_private(key);
  require(SSL_CTX_use_PrivateKey_file(context.get(), key.c_str(), SSL_FILETYPE_PEM) == 1 &&
              SSL_CTX_check_private_key(context.get()) == 1,
          key.string() + " is not the certificate's key, in PEM and without a passphrase");
  return context;
}

Trust::Trust(fs::path credentials)
    : credentials_(std::move(credentials)),
      has_authority_(folder::has(credentials_ / folder::kAuthority)) {
  start_openssl();
  const fs::path certificate = credentials_ / folder::kCertificate;
  if (folder::has(certificate)) pinned_ = read_certificate(certificate);
}

TlsContext Trust::context_for(const std::string& host) const {
  TlsContext context = make_context(TLS_client_method());
  SSL_CTX_set_verify(context.get(), SSL_VERIFY_PEER, nullptr);
  if (pinned_) {
    SSL_CTX_set_cert_verify_callback(context.get(), has_pinned_key, pinned_.get());
    return context;
  }
  expect_host(context.get(), host);
  if (has_authority_) {
    const fs::path authority = credentials_ / folder::kAuthority;
    require(SSL_CTX_load_verify_file(context.get(), authority.c_str()) == 1,
            "cannot use " + authority.string() + " as certificates in PEM");
  } else {
    require(SSL_CTX_set_default_verify_paths(context.get()) == 1,
            "cannot read the system's certificates");
  }
  return context;
}

std::optional<std::string> Trust::objection(const SSL* connection) const {
  const long result = SSL_get_verify_result(connection);
  if (result == X509_V_OK) return std::nullopt;
  const std::string pin = credentials_ / folder::kCertificate;
  if (pinned_) return "its certificate is not the one pinned in " + pin;
  const char* reason = X509_verify_cert_error_string(result);
  if (has_authority_) {
    return fmt::format("its certificate fails the check against {}: {}",
                       (credentials_ / folder::kAuthority).string(), reason);
  }
  return fmt::format(
      "its certificate fails the check against the system's authorities: {}; to pin it, copy it "
      "to {}",
      reason, pin);
}

}  // namespace trapeze::tunnel
