#include "share/web/http.h"

#include <fcntl.h>
#include <utility>  // Boost 1.74 needs it first.

#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/websocket.hpp>

#include <condition_variable>
#include <mutex>

namespace trapeze::share {
namespace {

namespace beast = boost::beast;
namespace http = beast::http;
namespace websocket = beast::websocket;
using Protocol = boost::asio::generic::stream_protocol;
using Socket = boost::asio::basic_stream_socket<Protocol, boost::asio::io_context::executor_type>;

/// A browser sends all the cookies of other servers on this host too.
constexpr std::uint32_t kHeaderBytes = 32 << 10;

/// The page loads only its own files, talks only to this server, and is in no other page's frame.
constexpr const char* kPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

}  // namespace

class HttpConnection::Impl {
 public:
  explicit Impl(Stream plain)
      : socket(io.get_executor(), Protocol(AF_UNIX, 0), fcntl(plain.get(), F_DUPFD_CLOEXEC, 0)) {}

  void read_next() {
    socket.async_read(input, [this](beast::error_code error, std::size_t /*bytes*/) {
      if (error) return io.stop();
      (*take)({static_cast<const char*>(input.data().data()), input.size()});
      input.clear();
      read_next();
    });
  }

  void finish_writing(bool is_last) {
    const std::lock_guard lock(mutex);
    is_writing = false;
    has_ended |= is_last;
    written.notify_all();
  }

  boost::asio::io_context io;
  websocket::stream<Socket> socket;
  beast::flat_buffer input;
  http::request_parser<http::empty_body> parser;
  const std::function<void(std::string_view)>* take = nullptr;

  std::mutex mutex;  ///< For this group.
  std::condition_variable written;
  bool is_writing = false;
  bool has_ended = false;
};

HttpConnection::HttpConnection(Stream socket) : impl_(std::make_unique<Impl>(socket)) {}

HttpConnection::~HttpConnection() = default;

std::optional<HttpRequest> HttpConnection::read_request() {
  impl_->parser.header_limit(kHeaderBytes);
  beast::error_code error;
  http::read(impl_->socket.next_layer(), impl_->input, impl_->parser, error);
  impl_->input.clear();
  const auto& request = impl_->parser.get();
  if (error || request.count(http::field::host) != 1 || request.count(http::field::origin) > 1)
    return std::nullopt;
  HttpRequest result{request.method() == http::verb::get, websocket::is_upgrade(request),
                     std::string(request.target()), std::string(request[http::field::host])};
  if (request.count(http::field::origin) > 0)
    result.origin = std::string(request[http::field::origin]);
  return result;
}

void HttpConnection::respond(unsigned status, std::string_view type, std::string_view body) {
  http::response<http::string_body> response(static_cast<http::status>(status), 11,
                                             std::string(body));
  response.set(http::field::content_type, std::string(type));
  response.set(http::field::cache_control, "no-store");
  response.set("Content-Security-Policy", kPolicy);
  response.set("Referrer-Policy", "no-referrer");
  response.set("X-Content-Type-Options", "nosniff");
  response.keep_alive(false);
  response.prepare_payload();
  beast::error_code ignored;
  http::write(impl_->socket.next_layer(), response, ignored);
}

void HttpConnection::upgrade(std::size_t longest_message, bool compresses) {
  websocket::permessage_deflate deflate;
  deflate.server_enable = compresses;
  deflate.compLevel = 1;
  impl_->socket.set_option(deflate);
  impl_->socket.read_message_max(longest_message);
  impl_->socket.auto_fragment(false);
  impl_->socket.write_buffer_bytes(64 << 10);
  beast::error_code error;
  impl_->socket.accept(impl_->parser.get(), error);
  if (error) throw Error(ErrorKind::lost_connection, error.message());
}

void HttpConnection::receive(const std::function<void(std::string_view)>& take) {
  impl_->take = &take;
  impl_->read_next();
  try {
    impl_->io.run();
  } catch (...) {
    impl_->finish_writing(true);
    throw;
  }
  impl_->finish_writing(true);
}

// Once `receive` has returned no handler runs, so none can read `message` after this has.
void HttpConnection::send(Kind kind, std::string_view message) {
  Impl& self = *impl_;
  std::unique_lock lock(self.mutex);
  self.is_writing = true;
  boost::asio::post(self.io, [&self, kind, message] {
    self.socket.text(kind == Kind::text);
    self.socket.async_write(boost::asio::buffer(message.data(), message.size()),
                            [&self](beast::error_code error, std::size_t /*bytes*/) {
                              self.finish_writing(error.failed());
                            });
  });
  self.written.wait(lock, [&] { return !self.is_writing || self.has_ended; });
  if (self.has_ended) throw Error(ErrorKind::lost_connection, "the viewer has gone");
}

void HttpConnection::close() {
  impl_->io.stop();
}

}  // namespace trapeze::share
