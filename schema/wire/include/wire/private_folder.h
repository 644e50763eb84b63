#pragma once

#include <string>

namespace trapeze::wire {

/// A new folder for sockets, which only its owner can enter. It goes with all that it holds.
class PrivateFolder {
 public:
  /// `name` starts its own. Throws an `Error` if it cannot be made.
  explicit PrivateFolder(const std::string& name);
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace trapeze::wire
