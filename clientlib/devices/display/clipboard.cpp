#include "clipboard.h"

#include <wire/window.h>

namespace trapeze::display::clipboard {
namespace {

void ask(Connection& connection, const std::function<void(protocol::Request::Builder)>& fill,
         const std::function<void(protocol::Clipboard::Reader)>& take) {
  connection.require(2, "the clipboard");
  connection.ask(fill, [&](protocol::Reply::Reader reply) {
    take(reply.getClipboard());
    return true;
  });
}

}  // namespace

bool copy(Connection& connection, std::span<const ClipboardItem> items) {
  wire::check_items(items);
  bool granted = false;
  ask(
      connection,
      [&](auto request) {
        wire::encode(items, request.initCopy(static_cast<unsigned>(items.size())));
      },
      [&](auto answer) { granted = answer.getGranted(); });
  return granted;
}

std::vector<std::string> types(Connection& connection) {
  std::vector<std::string> all;
  ask(
      connection, [](auto request) { request.setPaste(""); },
      [&](auto answer) {
        for (const auto type : answer.getTypes()) all.emplace_back(type.cStr());
      });
  return all;
}

std::optional<std::string> paste(Connection& connection, const std::string& type) {
  wire::check_type(type);
  std::optional<std::string> content;
  ask(
      connection, [&](auto request) { request.setPaste(type); },
      [&](auto answer) {
        const auto bytes = answer.getBytes().asChars();
        if (answer.hasBytes()) content.emplace(bytes.begin(), bytes.size());
      });
  return content;
}

}  // namespace trapeze::display::clipboard
