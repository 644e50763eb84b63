#pragma once

#include <trapeze/api.h>

#include <stdexcept>

namespace trapeze {

/// What the library throws for bad input or a failed connection. The message names the cause.
class TRAPEZE_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace trapeze
