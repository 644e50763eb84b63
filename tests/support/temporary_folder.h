#pragma once

#include <string>

namespace trapeze::test {

/// A new, private folder that goes with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::string& path() const { return path_; }
  /// The path of `name` inside it.
  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

/// The whole of a file. Throws if it cannot be read.
std::string read_file(const std::string& path);
/// Makes or replaces a file. Throws if it cannot be written.
void write_file(const std::string& path, const std::string& content);

}  // namespace trapeze::test
