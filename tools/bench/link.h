#pragma once

#include "servers.h"

#include <trapeze/control.h>

namespace trapeze::bench {

/// A daemon behind TLS, and a relay in front of it that records what clients send.
class Link {
 public:
  Link();

  const std::string& address() const { return address_; }
  Control control() const { return Control(daemon_->address); }
  std::uint64_t bytes_sent() const { return std::filesystem::file_size(record_); }

 private:
  ScratchFolder folder_;
  std::string record_ = folder_.file("record");
  std::optional<Daemon> daemon_;
  std::optional<Child> relay_;
  std::string address_;
};

}  // namespace trapeze::bench
