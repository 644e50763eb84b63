#pragma once

#include <trapeze.capnp.h>
#include <trapeze/error.h>

#include <string>

namespace trapeze::wire {

/// The two sides do not trust each other, so it is no use to try again.
class Distrust : public Error {
 public:
  explicit Distrust(const std::string& message) : Error(ErrorKind::lost_connection, message) {}
};

/// As the schema spells it.
std::string name_of(protocol::Request::Reader request);

/// The refusal of `request`, which is named as the schema spells it.
void encode(const std::string& request, ErrorKind kind, const char* cause,
            protocol::Failure::Builder out);

/// The error to throw for a refusal, from a daemon of any release.
Error decode(protocol::Failure::Reader in);

}  // namespace trapeze::wire
