#include "fixed_fonts.h"

#include "files/whole_file.h"

#include <trapeze/error.h>
#include <values/characters.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

namespace trapeze::cli {
namespace {

namespace fs = std::filesystem;

// A tie between fonts goes to the first. Only the generic families need more than that.
constexpr std::string_view kConfiguration = R"(<fontconfig>
  <dir prefix="relative">fonts</dir>
  <cachedir prefix="relative">font-cache</cachedir>
  <alias><family>sans-serif</family><prefer><family>DejaVu Sans</family></prefer></alias>
  <alias><family>serif</family><prefer><family>DejaVu Serif</family></prefer></alias>
  <alias><family>monospace</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>
</fontconfig>
)";

bool is_font_file(const fs::path& file) {
  constexpr std::array<std::string_view, 6> kExtensions{".ttf", ".otf",  ".ttc",
                                                        ".otc", ".woff", ".woff2"};
  return fs::is_regular_file(file) &&
         std::ranges::count(kExtensions, in_lower_case(file.extension().string())) > 0;
}

/// In an order that no file system changes.
std::vector<fs::path> font_files(const fs::path& path) {
  std::vector<fs::path> files;
  if (fs::is_directory(path)) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
      if (is_font_file(entry)) files.push_back(entry);
    }
  } else if (is_font_file(path)) {
    files.push_back(path);
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace

fs::path configure_fonts(std::span<const std::string> fonts, const fs::path& folder) try {
  fs::create_directory(folder / "fonts");
  int count = 0;
  for (const std::string& path : fonts) {
    const std::vector<fs::path> files = font_files(fs::canonical(path));
    if (files.empty()) throw Error(ErrorKind::file, "--fonts: there is no font file in " + path);
    for (const fs::path& file : files)
      fs::create_symlink(file, folder / "fonts" / fmt::format("{:06}", count++));
  }
  fs::path file = folder / "fonts.conf";
  write_whole_file(file, std::as_bytes(std::span(kConfiguration)));
  return file;
} catch (const fs::filesystem_error& error) {
  throw Error(ErrorKind::file, fmt::format("--fonts: cannot use {}: {}", error.path1().string(),
                                           error.code().message()));
}

}  // namespace trapeze::cli
