#pragma once

#include <stdexcept>

namespace trapeze {

/// What the library throws for bad input or a failed connection. The message names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace trapeze
