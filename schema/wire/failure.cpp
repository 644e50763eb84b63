#include <wire/failure.h>

#include <capnp/schema.h>
#include <fmt/core.h>

#include <string_view>

namespace trapeze::wire {
namespace {

using Kind = protocol::Failure::Kind;

/// Release 1.0 states no kind. Its sentences will never change, so they can tell.
ErrorKind kind_in_words(std::string_view request, std::string_view cause) {
  const auto says = [&](std::string_view words) { return cause.find(words) != cause.npos; };
  if (says("quota") || says("out of memory") || says("out of video memory"))
    return ErrorKind::quota;
  if (says("has no such")) return ErrorKind::unsupported;
  return request == "connection" ? ErrorKind::lost_connection : ErrorKind::bad_argument;
}

}  // namespace

std::string name_of(protocol::Request::Reader request) {
  const auto kinds = capnp::Schema::from<protocol::Request>().getUnionFields();
  const unsigned kind = request.which();
  if (kind >= kinds.size()) return fmt::format("request {}", kind);
  return kinds[kind].getProto().getName();
}

void encode(const std::string& request, ErrorKind kind, const char* cause,
            protocol::Failure::Builder out) {
  out.setRequest(request);
  out.setCause(cause);
  out.setKind(static_cast<Kind>(static_cast<int>(kind) + 1));
}

Error decode(protocol::Failure::Reader in) {
  const std::string_view request = in.getRequest().cStr();
  const std::string_view cause = in.getCause().cStr();
  const bool is_known = in.getKind() != Kind::UNSTATED && in.getKind() <= Kind::UNSUPPORTED;
  return {is_known ? static_cast<ErrorKind>(static_cast<int>(in.getKind()) - 1)
                   : kind_in_words(request, cause),
          fmt::format("{}: {}", request, cause)};
}

}  // namespace trapeze::wire
