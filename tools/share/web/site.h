#pragma once

#include "share/net/fork_server.h"
#include "share/share.h"

namespace trapeze::share {

/// Decides who gets the page, and serves it.
class Site {
 public:
  /// `token` grants `scope`. A request's `Host` may be a number, `localhost` or one of `hosts`.
  Site(Scope scope, std::string token, std::vector<std::string> hosts);

  /// The path and query of the address to hand out.
  std::string target() const { return "/?token=" + (scope_.view_only ? view_token_ : token_); }

  void serve(Stream socket, const Admit& admit, bool compresses) const;

 private:
  bool is_own_host(std::string_view host) const;
  std::optional<Scope> grant_for(std::string_view query) const;

  Scope scope_;
  std::string token_;
  /// It grants a view only. As a digest of the other, it lasts as long and tells nothing of it.
  std::string view_token_;
  std::vector<std::string> hosts_;
};

}  // namespace trapeze::share
