#pragma once

#include <trapeze/error.h>

#include <asio/awaitable.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/read.hpp>
#include <asio/redirect_error.hpp>
#include <asio/ssl/stream.hpp>
#include <asio/use_awaitable.hpp>

#include <exception>
#include <string>

#include "greeting.h"

namespace trapeze::tunnel {

using Tcp = asio::ip::tcp;
using Stream = asio::ssl::stream<Tcp::socket>;

/// Makes an awaited operation set `error` rather than throw.
inline auto into(std::error_code& error) {
  return asio::redirect_error(asio::use_awaitable, error);
}

/// What went wrong with a connection, in a user's words.
inline std::string describe(const std::error_code& error) {
  const bool closed = error == asio::error::eof || error == asio::ssl::error::stream_truncated ||
                      error == asio::error::connection_reset || error == asio::error::broken_pipe;
  return closed ? "the connection was cut" : error.message();
}

inline std::string describe(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const std::system_error& error) {
    return describe(error.code());
  } catch (const std::exception& error) {
    return error.what();
  }
}

/// Reads a greeting or a verdict, and not a byte of what follows it.
inline asio::awaitable<std::string> read_line(Stream& stream) {
  std::string line;
  while (line.size() < kLongestLine) {
    char letter = 0;
    co_await asio::async_read(stream, asio::buffer(&letter, 1), asio::use_awaitable);
    if (letter == '\n') co_return line;
    line += letter;
  }
  throw Error("its first line is too long");
}

}  // namespace trapeze::tunnel
