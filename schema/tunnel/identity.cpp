#include "identity.h"

#include <openssl/ec.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include "openssl.h"

namespace trapeze::tunnel {
namespace {

using Certificate = Owned<X509, X509_free>;

// RFC 5280's date for a certificate that does not expire.
constexpr const char* kNever = "99991231235959Z";

bool set_random_serial(X509* certificate) {
  const Owned<BIGNUM, BN_free> serial(BN_new());
  return serial && BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1 &&
         BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(certificate)) != nullptr;
}

bool set_names(X509* certificate) {
  X509_NAME* name = X509_get_subject_name(certificate);
  const auto* text = reinterpret_cast<const unsigned char*>("Trapeze display");
  return X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC, text, -1, -1, 0) == 1 &&
         X509_set_issuer_name(certificate, name) == 1;
}

bool set_dates(X509* certificate) {
  return X509_gmtime_adj(X509_getm_notBefore(certificate), 0) != nullptr &&
         ASN1_TIME_set_string_X509(X509_getm_notAfter(certificate), kNever) == 1;
}

Certificate self_signed(EVP_PKEY* key) {
  Certificate certificate(X509_new());
  X509* draft = certificate.get();
  require(certificate && X509_set_version(draft, X509_VERSION_3) == 1 && set_random_serial(draft) &&
              set_names(draft) && set_dates(draft) && X509_set_pubkey(draft, key) == 1 &&
              X509_sign(draft, key, EVP_sha256()) > 0,
          "cannot make a certificate");
  return certificate;
}

std::string written_by(const auto& write) {
  const Owned<BIO, BIO_free> memory(BIO_new(BIO_s_mem()));
  require(memory && write(memory.get()) == 1, "cannot write PEM");
  char* text = nullptr;
  const long size = BIO_get_mem_data(memory.get(), &text);
  return {text, text + size};
}

}  // namespace

Identity make_identity() {
  const Owned<EVP_PKEY, EVP_PKEY_free> key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
  require(key != nullptr, "cannot make a key");
  const Certificate certificate = self_signed(key.get());
  const auto write_key = [&](BIO* out) {
    return PEM_write_bio_PrivateKey(out, key.get(), nullptr, nullptr, 0, nullptr, nullptr);
  };
  const auto write_certificate = [&](BIO* out) {
    return PEM_write_bio_X509(out, certificate.get());
  };
  return {written_by(write_key), written_by(write_certificate)};
}

}  // namespace trapeze::tunnel
