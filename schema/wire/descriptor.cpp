#include <trapeze/error.h>
#include <wire/descriptor.h>

#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace trapeze::wire {

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

void throw_errno(ErrorKind kind, const std::string& what) {
  if (errno == EMFILE || errno == ENFILE || errno == ENOMEM) kind = ErrorKind::quota;
  const std::string cause = std::generic_category().message(errno);
  throw Error(kind, what + ": " + cause);
}

}  // namespace trapeze::wire
