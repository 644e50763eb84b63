#include "share/net/tls_relay.h"

#include <poll.h>
#include <sys/socket.h>

#include <array>

namespace trapeze::share {

TlsRelay::TlsRelay(SSL_CTX& context, Stream secure)
    : secure_(secure), tls_(allocated(SSL_new(&context))) {
  // A record with no data in it must not keep the relay from writing.
  SSL_clear_mode(tls_.get(), SSL_MODE_AUTO_RETRY);
  if (SSL_set_fd(tls_.get(), secure.get()) != 1 || SSL_accept(tls_.get()) != 1)
    throw Error(ErrorKind::lost_connection, "the TLS handshake failed");
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    wire::throw_errno(ErrorKind::quota, "cannot make a socket");
  plain_ = wire::Descriptor(ends[0]);
  inner_ = wire::Descriptor(ends[1]);
  thread_ = std::thread([this] {
    try {
      relay();
    } catch (const Error&) {
      SSL_shutdown(tls_.get());
    }
    Stream(inner_.get()).shut_down();
  });
}

TlsRelay::~TlsRelay() {
  plain().shut_down();
  // The relay may be waiting for the rest of a record.
  shutdown(secure_.get(), SHUT_RD);
  thread_.join();
}

void TlsRelay::relay() {
  const Stream inner(inner_.get());
  // A whole record fits, so OpenSSL holds back nothing that `poll` cannot see.
  std::string space(SSL3_RT_MAX_PLAIN_LENGTH, '\0');
  std::array<pollfd, 2> ends{{{inner.get(), POLLIN}, {secure_.get(), POLLIN}}};
  auto& [outgoing, incoming] = ends;
  for (std::size_t bytes = 0;;) {
    if (poll(ends.data(), ends.size(), -1) < 0) continue;
    if (outgoing.revents != 0) {
      const std::string_view some = inner.read_some(space);
      if (SSL_write_ex(tls_.get(), some.data(), some.size(), &bytes) != 1) return;
    }
    if (incoming.revents == 0) continue;
    if (SSL_read_ex(tls_.get(), space.data(), space.size(), &bytes) == 1) {
      inner.write({space.data(), bytes});
    } else if (SSL_get_error(tls_.get(), 0) != SSL_ERROR_WANT_READ) {
      shutdown(inner.get(), SHUT_WR);
      incoming.fd = -1;
    }
  }
}

}  // namespace trapeze::share
