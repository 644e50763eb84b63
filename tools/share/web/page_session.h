#pragma once

#include "share/share.h"
#include "share/web/http.h"

namespace trapeze::share {

/// What the page's toolbar offers.
struct PageOffers {
  bool picks_windows = false;
  std::string view_token;
};

/// Shows `scope` over a WebSocket, and takes input from it, until either side ends.
///
/// Pictures go as `FrameCoder` makes them. All else is a JSON object: from the page an action with
/// its `kind`, and to the page those members of its state that have changed. An empty one is a
/// heartbeat. The page comes from the same module, so none of this is a promise to other programs.
void run_page_session(HttpConnection& connection, const Scope& scope, const PageOffers& offers);

}  // namespace trapeze::share
