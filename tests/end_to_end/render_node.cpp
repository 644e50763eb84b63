// Preloaded into a daemon, this has it list the folder DRI_FOLDER in place of /dev/dri.

#include <linux/fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdlib>
#include <string_view>

// The C library's <fcntl.h> is left out, since it may define this function inline.
extern "C" [[gnu::visibility("default")]] int openat(int folder, const char* path, int flags,
                                                     unsigned mode) {
  if ((flags & O_DIRECTORY) != 0 && std::string_view(path) == "/dev/dri")
    path = std::getenv("DRI_FOLDER");
  return static_cast<int>(syscall(SYS_openat, folder, path, flags, mode));
}
