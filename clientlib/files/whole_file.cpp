#include "whole_file.h"

#include <trapeze/error.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <optional>
#include <random>
#include <system_error>
#include <utility>

namespace trapeze {
namespace {

namespace fs = std::filesystem;

template <typename Result>
Result checked(Result result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

class File {
 public:
  File(const fs::path& path, int flags)
      : descriptor_(checked(::open(path.c_str(), flags | O_CLOEXEC, 0666))) {}
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() {
    if (descriptor_ >= 0) ::close(descriptor_);
  }

  std::size_t read(std::span<std::byte> into) const {
    return checked(TEMP_FAILURE_RETRY(::read(descriptor_, into.data(), into.size())));
  }

  void write(std::span<const std::byte> rest) const {
    while (!rest.empty()) {
      const auto count = TEMP_FAILURE_RETRY(::write(descriptor_, rest.data(), rest.size()));
      rest = rest.subspan(checked(count));
    }
  }

  void take_access_from(const struct stat& old) const {
    // Only root may give a file away, and for anyone else it is no loss to own the new one.
    if (::fchown(descriptor_, old.st_uid, old.st_gid) < 0 && errno != EPERM && errno != EINVAL) {
      checked(-1);
    }
    checked(::fchmod(descriptor_, old.st_mode & ACCESSPERMS));
  }

  // Network file systems report a full disk only here.
  void close() { checked(::close(std::exchange(descriptor_, -1))); }

 private:
  int descriptor_;
};

// The name at the end of a chain of links, which need not exist yet. A link in /proc, where
// /dev/stdout leads, stands for an open file and not for a name, so it gives nothing.
std::optional<fs::path> final_name(fs::path path) {
  constexpr int kLongestChain = 40;
  for (int links = 0; fs::is_symlink(path); ++links) {
    if (links == kLongestChain) throw std::system_error(ELOOP, std::generic_category());
    const fs::path folder = fs::absolute(path).parent_path();
    struct statfs system {};
    checked(::statfs(folder.c_str(), &system));
    if (system.f_type == PROC_SUPER_MAGIC) return std::nullopt;
    path = folder / fs::read_symlink(path);
  }
  return path;
}

void replace(const fs::path& name, std::span<const std::byte> content) {
  struct stat old {};
  const bool exists = ::stat(name.c_str(), &old) == 0;
  // Renaming asks only the folder's permission, and would get around a read-only file.
  if (exists) checked(::access(name.c_str(), W_OK));

  const fs::path draft =
      name.parent_path() / fmt::format(".trapeze-{:08x}", std::random_device{}());
  File file(draft, O_WRONLY | O_CREAT | O_EXCL);
  try {
    if (exists) file.take_access_from(old);
    file.write(content);
    file.close();
    fs::rename(draft, name);
  } catch (...) {
    ::unlink(draft.c_str());
    throw;
  }
}

}  // namespace

std::vector<std::byte> read_whole_file(const fs::path& path, std::size_t limit) try {
  constexpr std::size_t kStep = std::size_t{1} << 16;
  const File file(path, O_RDONLY);
  std::vector<std::byte> content;
  for (std::size_t filled = 0; filled <= limit;) {
    content.resize(filled + kStep);
    const std::size_t count = file.read(std::span(content).subspan(filled));
    if (count == 0) {
      content.resize(filled);
      return content;
    }
    filled += count;
  }
  throw Error(ErrorKind::quota,
              fmt::format("cannot read {}: the limit is {} bytes", path.string(), limit));
} catch (const std::system_error& error) {
  throw Error(ErrorKind::file,
              fmt::format("cannot read {}: {}", path.string(), error.code().message()));
}

void write_whole_file(const fs::path& path, std::span<const std::byte> content) try {
  const bool is_special = fs::exists(path) && !fs::is_regular_file(path);
  if (const auto name = is_special ? std::nullopt : final_name(path)) {
    replace(*name, content);
  } else {
    File file(path, O_WRONLY | O_APPEND);
    file.write(content);
    file.close();
  }
} catch (const std::system_error& error) {
  throw Error(ErrorKind::file,
              fmt::format("cannot write {}: {}", path.string(), error.code().message()));
}

}  // namespace trapeze
