#include "share/web/site.h"

#include "share/remote_seat.h"
#include "share/web/http.h"
#include "share/web/page_files.h"
#include "share/web/page_session.h"

#include <values/characters.h>

#include <arpa/inet.h>
#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace trapeze::share {
namespace {

std::string digest(std::string_view text) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> sum{};
  SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), sum.data());
  return fmt::format("{:02x}", fmt::join(sum, ""));
}

/// The time that it takes tells nothing of `secret`.
bool is_token(std::string_view shown, std::string_view secret) {
  return shown.size() == secret.size() &&
         CRYPTO_memcmp(shown.data(), secret.data(), secret.size()) == 0;
}

std::string parameter(std::string_view query, std::string_view name) {
  const std::string fields = fmt::format("&{}&", query);
  const std::size_t field = fields.find(fmt::format("&{}=", name));
  if (field == std::string::npos) return {};
  const std::size_t start = field + name.size() + 2;
  return fields.substr(start, fields.find('&', start) - start);
}

/// A browser names the page that made a request. Other programs do not, and need only the token.
bool is_from_own_page(const HttpRequest& request) {
  return !request.origin || request.origin == "http://" + request.host ||
         request.origin == "https://" + request.host;
}

std::string media_type(std::string_view path) {
  if (path.ends_with(".svg")) return "image/svg+xml";
  return fmt::format("text/{}; charset=utf-8",
                     path.ends_with(".js") ? "javascript" : path.substr(path.rfind('.') + 1));
}

}  // namespace

Site::Site(Scope scope, std::string token, std::vector<std::string> hosts)
    : scope_(std::move(scope)),
      token_(std::move(token)),
      view_token_(digest("view only " + token_)),
      hosts_(std::move(hosts)) {
  hosts_.emplace_back("localhost");
  for (std::string& host : hosts_) host = in_lower_case(host);
}

// A foreign page can point its own name at this address. The port says nothing, since it may have
// been forwarded.
bool Site::is_own_host(std::string_view host) const {
  const bool is_ipv6 = host.starts_with('[');
  const std::string name =
      in_lower_case(is_ipv6 ? host.substr(1, host.find(']') - 1) : host.substr(0, host.find(':')));
  in6_addr number{};
  return inet_pton(is_ipv6 ? AF_INET6 : AF_INET, name.c_str(), &number) == 1 ||
         std::ranges::count(hosts_, name) > 0;
}

std::optional<Scope> Site::grant_for(std::string_view query) const {
  const std::string shown = parameter(query, "token");
  Scope scope = scope_;
  if (is_token(shown, view_token_)) {
    scope.view_only = true;
  } else if (!is_token(shown, token_)) {
    return std::nullopt;
  }
  if (scope.window == WindowId::none) {
    const std::string picked = parameter(query, "window");
    std::uint64_t id = 0;
    std::from_chars(picked.data(), picked.data() + picked.size(), id);
    scope.window = WindowId{id};
  }
  return scope;
}

void Site::serve(Stream socket, const Admit& admit, bool compresses) const {
  HttpConnection connection(socket);
  const auto refuse = [&](unsigned status, std::string_view cause) {
    connection.respond(status, "text/plain; charset=utf-8", fmt::format("{}\n", cause));
  };
  const std::optional<HttpRequest> request = connection.read_request();
  if (!request) return refuse(400, "The request is malformed or too long.");
  if (!is_own_host(request->host))
    return refuse(403, "This server does not go by that name. Add it with trapeze share --host.");
  if (!is_from_own_page(*request)) return refuse(403, "Other pages may not use this display.");
  if (!request->is_get) return refuse(405, "This server takes only GET.");

  const std::size_t mark = request->target.find('?');
  const std::string path = request->target.substr(0, mark);
  if (path == "/" || path == "/socket") {
    const std::optional<Scope> scope = grant_for(request->target.substr(mark + 1));
    if (!scope)
      return refuse(403,
                    "The token is missing or wrong. Open the address that trapeze share printed.");
    if (request->asks_for_web_socket) {
      admit();
      connection.upgrade(kMessageBytes, compresses);
      return run_page_session(connection, *scope, {scope_.window == WindowId::none, view_token_});
    }
  }
  const std::string name = path == "/" ? "/index.html" : path;
  const auto file = std::ranges::find(page_files(), name, &PageFile::path);
  if (file == page_files().end()) return refuse(404, "There is no such file.");
  connection.respond(200, media_type(name), file->content);
}

}  // namespace trapeze::share
