#include "folder.h"

#include <trapeze/error.h>
#include <wire/descriptor.h>

#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>

namespace trapeze::tunnel::folder {

bool has(const std::filesystem::path& file) {
  struct stat status {};
  if (lstat(file.c_str(), &status) == 0) return true;
  if (errno != ENOENT) wire::throw_errno(ErrorKind::file, "cannot look for " + file.string());
  return false;
}

void check_private(const std::filesystem::path& file) {
  struct stat status {};
  if (stat(file.c_str(), &status) != 0)
    wire::throw_errno(ErrorKind::file, "cannot read " + file.string());
  if (!S_ISREG(status.st_mode))
    throw Error(ErrorKind::file, file.string() + " is not a regular file");
  if ((status.st_mode & (S_IRWXG | S_IRWXO)) != 0) {
    throw Error(ErrorKind::file,
                fmt::format("{} is open to other users, with mode {:o}; run chmod 600 on it",
                            file.string(), status.st_mode & ACCESSPERMS));
  }
}

}  // namespace trapeze::tunnel::folder
