#include "input_file.h"

#include "picture.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>

namespace trapeze::cli {
namespace {

constexpr std::size_t kSignatureBytes = 16;
// A stream is read whole before its kind is known. This is the most that an SVG file may have.
constexpr std::size_t kLongestStream = std::size_t{1} << 27;

// Stops once it has more than `enough`.
std::string read_bytes(const std::string& file, const std::string& name, std::size_t enough) {
  // Standard input may be a socket, which cannot be opened again by its name.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      name == file ? std::fopen(file.c_str(), "rbe") : nullptr, std::fclose);
  std::FILE* stream = name == file ? opened.get() : stdin;
  std::string bytes;
  std::array<char, 4096> block{};
  for (std::size_t count = 1; stream != nullptr && count > 0 && bytes.size() <= enough;) {
    count = std::fread(block.data(), 1, block.size(), stream);
    bytes.append(block.data(), count);
  }
  if (stream != nullptr && std::ferror(stream) == 0) return bytes;
  throw Error(ErrorKind::file,
              fmt::format("cannot read {}: {}", name, std::generic_category().message(errno)));
}

bool holds_image(std::string_view start, const std::string& name) {
  for (const char* signature : {"\x89PNG", "\xFF\xD8\xFF", "GIF8", "RIFF", "BM"}) {
    if (start.starts_with(signature)) return true;
  }
  if (start.substr(0, kSignatureBytes).find("ftyp") == 4) return true;
  // For what is neither, the name picks the complaint.
  const bool may_be_svg =
      start.starts_with("\x1F\x8B") || start.substr(0, kSignatureBytes).find('<') != start.npos;
  constexpr std::array kExtensions{".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".bmp"};
  return !may_be_svg && std::ranges::count(kExtensions, extension_of(name)) > 0;
}

}  // namespace

std::variant<Surface, Svg> read_input(const std::string& file, const SvgOptions& options,
                                      const std::shared_ptr<Device>& device) {
  const std::string name = file == "-" || file == "/dev/stdin" ? "stdin" : file;
  std::error_code missing;
  if (name == file && std::filesystem::is_regular_file(file, missing)) {
    if (holds_image(read_bytes(file, name, kSignatureBytes), name))
      return Surface::from_file(device, file);
    return Svg::read(file, options);
  }
  const std::string bytes = read_bytes(file, name, kLongestStream);
  if (!holds_image(bytes, name)) return Svg::parse(bytes, name, options);
  try {
    if (bytes.size() <= kLongestStream)
      return Surface::decode(device, std::as_bytes(std::span(bytes)));
    throw Error(ErrorKind::quota, fmt::format("a stream may have {} bytes", kLongestStream));
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace trapeze::cli
