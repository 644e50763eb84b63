#include <module/module.h>

#include <trapeze/error.h>

#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <climits>

namespace trapeze::module {

const void* load_table(const char* name) {
  const auto require = [&](bool succeeded) {
    if (succeeded) return;
    const char* cause = dlerror();
    throw Error(ErrorKind::unsupported,
                fmt::format("cannot load Trapeze's {} module: {}", name,
                            cause != nullptr ? cause : TRAPEZE_SONAME " is not loaded"));
  };
  // The loader knows the library's whole path, even if it was found by a relative one and the
  // process has changed its folder since.
  void* library = dlopen(TRAPEZE_SONAME, RTLD_LAZY | RTLD_NOLOAD);
  std::array<char, PATH_MAX> folder{};
  require(library != nullptr && dlinfo(library, RTLD_DI_ORIGIN, folder.data()) == 0);

  const std::string file = fmt::format("{}/{}/{}.so", folder.data(), TRAPEZE_MODULE_FOLDER, name);
  void* loaded = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
  require(loaded != nullptr);
  const void* table = dlsym(loaded, "trapeze_module");
  require(table != nullptr);
  return table;
}

}  // namespace trapeze::module
