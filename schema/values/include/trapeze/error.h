#pragma once

#include <trapeze/api.h>

#include <cstdint>
#include <stdexcept>
#include <string>

namespace trapeze {

/// Why a call failed, as far as that decides what a program can do about it.
enum class ErrorKind : std::uint8_t {
  bad_argument,     ///< The call or its data is wrong, and will be wrong again.
  quota,            ///< It needs more memory or work than a limit allows. Less may succeed.
  lost_connection,  ///< The daemon cannot be reached, or has gone.
  file,             ///< A file cannot be read, written or decoded.
  unsupported,      ///< This device, driver or daemon cannot do it.
  timeout,          ///< What it waited for did not happen in time.
};

/// What the library throws. The message names the cause, for people; programs act on the kind.
class TRAPEZE_API Error : public std::runtime_error {
 public:
  /// An error with only a message is a `bad_argument`.
  using std::runtime_error::runtime_error;
  Error(ErrorKind kind, const std::string& message) : runtime_error(message), kind_(kind) {}

  ErrorKind kind() const noexcept { return kind_; }

 private:
  ErrorKind kind_ = ErrorKind::bad_argument;
};

}  // namespace trapeze
