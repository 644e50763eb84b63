#pragma once

#include "share/net/stream.h"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace trapeze::share {

struct HttpRequest {
  bool is_get = false;
  bool asks_for_web_socket = false;
  std::string target;
  std::string host;
  std::optional<std::string> origin;
};

/// One request and its answer, which may be a WebSocket. It keeps Beast to one file.
class HttpConnection {
 public:
  explicit HttpConnection(Stream socket);
  ~HttpConnection();

  /// Nothing if it is malformed or too long.
  std::optional<HttpRequest> read_request();
  void respond(unsigned status, std::string_view type, std::string_view body);

  /// Answers with a WebSocket.
  void upgrade(std::size_t longest_message, bool compresses);
  /// Passes on each message until the socket closes, and throws what `take` throws. Meanwhile it
  /// does the work of `send`.
  void receive(const std::function<void(std::string_view)>& take);

  enum class Kind : std::uint8_t { text, binary };
  /// For another thread. It returns once the message has left, or throws an `Error`.
  void send(Kind kind, std::string_view message);
  /// For any thread. It makes `receive` return.
  void close();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze::share
