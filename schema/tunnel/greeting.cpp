#include "greeting.h"

#include <trapeze.capnp.h>
#include <trapeze/error.h>

#include <capnp/message.h>
#include <capnp/serialize.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace trapeze::tunnel {
namespace {

using wire::Role;

constexpr std::string_view kName = "trapeze";
constexpr std::string_view kVersion = "1";

// Takes `word` and a space off the front of `line`, if they are there.
bool take(std::string_view& line, std::string_view word) {
  if (!line.starts_with(word) || !line.substr(word.size()).starts_with(' ')) return false;
  line.remove_prefix(word.size() + 1);
  return true;
}

std::string inert(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  return text;
}

}  // namespace

std::string encode(const Greeting& greeting) {
  return fmt::format("{} {} {} {}\n", kName, kVersion, name_of(greeting.role), greeting.token);
}

Greeting decode_greeting(std::string_view line) {
  if (!take(line, kName)) throw Error("the greeting is not a Trapeze client's");
  if (!take(line, kVersion)) {
    throw Error(fmt::format("the daemon knows only version {} of the tunnel", kVersion));
  }
  for (const Role role : wire::kRoles) {
    if (take(line, name_of(role))) return {role, std::string(line)};
  }
  throw Error("the greeting lacks a role or a token");
}

std::string encode_admission(std::chrono::seconds peer_timeout) {
  return fmt::format("admitted {}\n", peer_timeout.count());
}

std::string encode_refusal(std::string_view cause) {
  return fmt::format("refused {}\n", cause);
}

std::chrono::seconds decode_verdict(std::string_view line) {
  if (take(line, "refused"))
    throw Error(ErrorKind::lost_connection, "refused: " + inert(std::string(line)));
  std::uint32_t seconds = 0;
  if (take(line, "admitted")) std::from_chars(line.begin(), line.end(), seconds);
  if (seconds == 0) throw Error(ErrorKind::lost_connection, "its answer is not a Trapeze daemon's");
  return std::chrono::seconds(seconds);
}

std::span<const std::byte> plain_text_refusal() {
  static const kj::Array<capnp::word> frame = [] {
    capnp::MallocMessageBuilder message;
    auto error = message.initRoot<protocol::Replies>().initReplies(1)[0].initError();
    error.setRequest("hello");
    error.setCause("plain text is refused: this port takes TLS 1.3; connect to tls:HOST:PORT");
    error.setFatal(true);
    return capnp::messageToFlatArray(message);
  }();
  return std::as_bytes(std::span(frame.begin(), frame.size()));
}

}  // namespace trapeze::tunnel
