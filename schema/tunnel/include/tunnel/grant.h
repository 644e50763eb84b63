#pragma once

#include <wire/role.h>

#include <functional>
#include <string>

namespace trapeze::tunnel {

/// What a token admits its bearer as.
struct Grant {
  wire::Role role = wire::Role::application;
  std::string name;  ///< Empty unless the token has one.
  /// For a token with a name: whether its file still holds it. Any thread may ask.
  std::function<bool()> is_valid;
};

}  // namespace trapeze::tunnel
