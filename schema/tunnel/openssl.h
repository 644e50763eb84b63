#pragma once

#include <trapeze/error.h>
#include <values/owned.h>

#include <openssl/err.h>

#include <string>
#include <system_error>

namespace trapeze::tunnel {

/// Unless a call `succeeded`, throws an `Error` that reads `what: ` and OpenSSL's first complaint.
inline void require(bool succeeded, const std::string& what) {
  if (succeeded) return;
  const unsigned long code = ERR_get_error();
  ERR_clear_error();
  if (ERR_SYSTEM_ERROR(code)) {
    throw Error(ErrorKind::file,
                what + ": " + std::generic_category().message(ERR_GET_REASON(code)));
  }
  const char* reason = ERR_reason_error_string(code);
  throw Error(ErrorKind::file, reason != nullptr ? what + ": " + reason : what);
}

}  // namespace trapeze::tunnel
