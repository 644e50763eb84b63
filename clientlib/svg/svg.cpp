#include <trapeze/svg.h>

#include "svg/paint/links.h"
#include "svg/paint/painter.h"
#include "svg/resolve/resolver.h"

#include <fmt/core.h>

namespace trapeze {
namespace {

namespace fs = std::filesystem;

// `read` takes the bytes from the storage.
template <typename Read>
std::shared_ptr<const svg::Tree> resolve(const std::string& name,
                                         const std::optional<fs::path>& folder,
                                         const SvgOptions& options, const Read& read) {
  if (!(options.dpi >= 1 && options.dpi <= 1e5)) throw Error("dpi must be from 1 to 100000");
  std::vector<fs::path> folders = options.resource_folders;
  if (folder) folders.push_back(*folder);
  svg::Storage storage(folders);
  std::string bytes;
  try {
    bytes = read(storage);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("cannot read {}: {}", name, error.what()));
  }
  svg::Document document({name, folder, std::move(bytes)}, std::move(storage), options);
  return std::make_shared<const svg::Tree>(svg::Resolver(document).resolve());
}

}  // namespace

Svg Svg::parse(std::string_view text, std::string_view name, const SvgOptions& options) {
  return Svg(resolve(std::string(name), std::nullopt, options,
                     [&](svg::Storage& storage) { return storage.unpack(std::string(text)); }));
}

Svg Svg::read(const fs::path& path, const SvgOptions& options) {
  // A stream is in no folder, wherever its name is.
  const bool is_input = path == "/dev/stdin";
  std::error_code missing;
  std::optional<fs::path> folder;
  if (!is_input && fs::is_regular_file(path, missing)) {
    folder = path.has_parent_path() ? path.parent_path() : ".";
  }
  return Svg(resolve(is_input ? "stdin" : path.string(), folder, options,
                     [&](svg::Storage& storage) { return storage.read(path); }));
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
  svg::Painter(canvas.target().size())
      .check_budget(tree_->root, canvas.transform(), canvas.clip_bounds());
  svg::Painter(canvas.target().size(), tree_->dithers).draw(tree_->root, canvas);
  if (canvas.target().device()->capabilities().keeps_vectors) svg::add_links(tree_->root, canvas);
}

}  // namespace trapeze
