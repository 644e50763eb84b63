#include <trapeze/error.h>
#include <tunnel/credentials.h>
#include <wire/address.h>
#include <wire/descriptor.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "folder.h"
#include "identity.h"
#include "token.h"

namespace trapeze::tunnel {
namespace {

namespace fs = std::filesystem;

fs::path from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

void make_private_folders(const fs::path& path) {
  fs::path so_far;
  for (const fs::path& part : path) {
    so_far /= part;
    if (mkdir(so_far.c_str(), S_IRWXU) != 0 && errno != EEXIST) {
      wire::throw_errno(ErrorKind::file, "cannot make " + so_far.string());
    }
  }
}

bool write_all(const wire::Descriptor& file, std::string_view content) {
  while (!content.empty()) {
    const ssize_t bytes = write(file.get(), content.data(), content.size());
    if (bytes < 0) return false;
    content.remove_prefix(bytes);
  }
  return fsync(file.get()) == 0;
}

/// Private files that go again unless they are kept.
class NewFiles {
 public:
  NewFiles() = default;
  NewFiles(const NewFiles&) = delete;
  NewFiles& operator=(const NewFiles&) = delete;
  ~NewFiles() {
    for (const std::string& draft : drafts_) unlink(draft.c_str());
    for (const fs::path& path : made_) unlink(path.c_str());
  }

  // The file gets its name only when it is whole, and from `link`, which never replaces another.
  void add(const fs::path& path, std::string_view content) {
    std::string draft = path.string() + ".XXXXXX";
    const wire::Descriptor file(mkostemp(draft.data(), O_CLOEXEC));
    if (file) drafts_.push_back(draft);
    if (!file || !write_all(file, content) || link(draft.c_str(), path.c_str()) != 0) {
      wire::throw_errno(ErrorKind::file, "cannot write " + path.string());
    }
    made_.push_back(path);
  }

  void keep() { made_.clear(); }

 private:
  std::vector<std::string> drafts_;
  std::vector<fs::path> made_;
};

fs::path named_token(const fs::path& folder, const std::string& name) {
  if (!wire::is_name(name)) throw Error(std::string("a token's name is ") + wire::kNameRule);
  return folder / folder::kNamedTokens / (name + ".token");
}

}  // namespace

fs::path default_credentials() {
  if (fs::path named = from_environment("TRAPEZE_CREDENTIALS"); !named.empty()) return named;
  fs::path configuration = from_environment("XDG_CONFIG_HOME");
  if (!configuration.is_absolute()) configuration = from_environment("HOME") / ".config";
  if (!configuration.is_absolute()) {
    throw Error(ErrorKind::file,
                "no folder for credentials: set TRAPEZE_CREDENTIALS, XDG_CONFIG_HOME or HOME");
  }
  return configuration / "trapeze" / "credentials";
}

void make_credentials(const fs::path& folder) {
  const Identity identity = make_identity();
  std::vector<std::pair<fs::path, std::string>> contents{
      {folder / folder::kKey, identity.key}, {folder / folder::kCertificate, identity.certificate}};
  for (const wire::Role role : wire::kRoles)
    contents.emplace_back(folder / folder::token(role), make_token() + '\n');
  for (const auto& [path, content] : contents) {
    if (folder::has(path))
      throw Error(ErrorKind::file, path.string() + " exists; remove it or use another folder");
  }
  make_private_folders(folder);
  NewFiles files;
  for (const auto& [path, content] : contents) files.add(path, content);
  files.keep();
}

fs::path make_named_token(const fs::path& folder, const std::string& name) {
  fs::path file = named_token(folder, name);
  if (!folder::has(folder / folder::kKey))
    throw Error(ErrorKind::file, folder.string() + " has no key; `trapeze credentials` makes one");
  if (folder::has(file)) throw Error(ErrorKind::file, file.string() + " exists; revoke it first");
  make_private_folders(file.parent_path());
  NewFiles files;
  files.add(file, make_token() + '\n');
  files.keep();
  return file;
}

void revoke_named_token(const fs::path& folder, const std::string& name) {
  const fs::path file = named_token(folder, name);
  if (unlink(file.c_str()) != 0)
    wire::throw_errno(ErrorKind::file, "cannot remove " + file.string());
}

}  // namespace trapeze::tunnel
