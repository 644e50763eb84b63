#include "budget.h"
#include "data_url.h"
#include "resolver.h"

#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::svg {

std::optional<Node> Resolver::image(const Element& element, const Scope& scope) {
  const std::shared_ptr<const Image> pixels = pixels_of(element);
  if (!pixels) return {};
  const Rect natural{0, 0, static_cast<double>(pixels->size().width),
                     static_cast<double>(pixels->size().height)};
  const Measures measures = scope.measures();
  const auto position = [&](std::string_view name) {
    return document_.get(element, name, read_length).value_or(Length{});
  };
  const auto width = document_.get(element, "width", read_size);
  const auto height = document_.get(element, "height", read_size);
  Rect viewport{measures.x(position("x")), measures.y(position("y")),
                width ? measures.x(*width) : natural.width,
                height ? measures.y(*height) : natural.height};
  if (!width) viewport.width = viewport.height * natural.width / natural.height;
  if (!height) viewport.height = viewport.width * natural.height / natural.width;
  return picture(element, scope, viewport);
}

std::optional<Node> Resolver::picture(const Element& element, const Scope& scope,
                                      const Rect& viewport) {
  const std::shared_ptr<const Image> pixels = pixels_of(element);
  if (!pixels || std::min(viewport.width, viewport.height) <= 0) return {};
  const Rect natural{0, 0, static_cast<double>(pixels->size().width),
                     static_cast<double>(pixels->size().height)};

  const Fit fit = document_.get(element, "preserveAspectRatio", read_fit).value_or(Fit{});
  const Transform placement = fit.map(natural, viewport);
  const bool is_cut = fit.scale == Fit::Scale::slice && scope.style.clips_overflow;
  Shape shape{{Path().add_rect(is_cut ? viewport : placement.map_bounds(natural))}};
  if (scope.style.visible) shape.fill = Paint{Bitmap{pixels, placement, scope.style.quality}};
  Node node{std::move(shape)};
  finish(node);
  return node;
}

std::shared_ptr<const Image> Resolver::pixels_of(const Element& element) {
  const auto [known, is_new] = images_.try_emplace(&element);
  if (!is_new) return known->second;
  try {
    const auto file = read_data_url(element.attribute("href").value_or(""));
    if (!file) throw Error("only data: URLs are read");
    known->second = std::make_shared<const Image>(decode_image(*file));
  } catch (const Error& error) {
    document_.warn(element, error.what(), fmt::format("an <image> is skipped: {}", error.what()));
    return nullptr;
  }
  image_bytes_ += known->second->bytes().size();
  if (image_bytes_ > limits::kImageBytes) {
    document_.fail(element,
                   fmt::format("images take more than the limit of {} bytes", limits::kImageBytes));
  }
  return known->second;
}

}  // namespace trapeze::svg
