#include <wire/descriptor.h>
#include <wire/private_folder.h>

#include <cstdlib>
#include <filesystem>
#include <string_view>

namespace trapeze::wire {

PrivateFolder::PrivateFolder(const std::string& name) {
  // A socket's path is short, and TMPDIR may not be.
  constexpr std::size_t kLongestParent = 64;
  const char* wanted = std::getenv("TMPDIR");
  const bool fits =
      wanted != nullptr && wanted[0] == '/' && std::string_view(wanted).size() <= kLongestParent;
  path_ = std::string(fits ? wanted : "/tmp") + "/" + name + "-XXXXXX";
  if (mkdtemp(path_.data()) == nullptr) throw_errno(ErrorKind::file, "cannot make " + path_);
}

PrivateFolder::~PrivateFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace trapeze::wire
