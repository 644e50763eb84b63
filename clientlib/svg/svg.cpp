#include <trapeze/error.h>
#include <trapeze/svg.h>

#include "budget.h"
#include "painter.h"
#include "resolver.h"

#include <fmt/core.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <system_error>

namespace trapeze {
namespace {

// Standard input may be a socket, which cannot be opened again by its name.
gzFile open_stream(const std::filesystem::path& path) {
  return path == "/dev/stdin" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path.c_str(), "rbe");
}

// zlib passes a file that is not compressed through as it is.
std::string read_text(const std::filesystem::path& path) {
  const auto fail = [&](std::string_view cause) {
    throw Error(fmt::format("cannot read {}: {}", path.string(), cause));
  };
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(open_stream(path), gzclose);
  if (!file) fail(std::generic_category().message(errno));

  constexpr unsigned kStep = 1 << 16;
  std::string text;
  for (int count = 1; count > 0;) {
    const std::size_t filled = text.size();
    if (filled > svg::limits::kFileBytes) {
      fail(fmt::format("the limit is {} bytes", svg::limits::kFileBytes));
    }
    text.resize(filled + kStep);
    count = gzread(file.get(), &text[filled], kStep);
    text.resize(filled + std::max(count, 0));
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) fail(std::generic_category().message(errno));
  if (status != Z_OK) fail("its gzip data is damaged or cut short");
  return text;
}

}  // namespace

Svg Svg::parse(std::string_view text, std::string_view name, const SvgOptions& options) {
  svg::Document document(text, name);
  return Svg(std::make_shared<const svg::Tree>(svg::Resolver(document, options).resolve()));
}

Svg Svg::read(const std::filesystem::path& path, const SvgOptions& options) {
  return parse(read_text(path), path.string(), options);
}

double Svg::width() const {
  return tree_->size.x;
}

double Svg::height() const {
  return tree_->size.y;
}

std::span<const std::string> Svg::warnings() const {
  return tree_->warnings;
}

void Svg::draw(Canvas& canvas) const {
  svg::Painter(canvas.target().size()).draw(tree_->root, canvas);
}

}  // namespace trapeze
