#include "images.h"

#include <trapeze/image_file.h>

#include <fmt/core.h>

#include <utility>

namespace trapeze::svg {
namespace {

// The type that a link declares is often wrong, so the bytes decide. In any encoding, XML has
// nothing before its first `<` but a byte-order mark, zeros and white space.
bool is_markup(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::size_t first = bytes.find_first_not_of("\xEF\xBB\xBF\xFE\xFF\0 \t\r\n"sv);
  return first != bytes.npos && bytes[first] == '<';
}

}  // namespace

const Images::Picture* Images::find(const Element& element) {
  const auto [known, is_new] = by_element_.try_emplace(&element);
  const std::string_view url = element.attribute("href").value_or("");
  if (!is_new || trimmed(url).empty()) return known->second;
  const Picture*& found = known->second;
  document_.try_link(element, url, [&] {
    const auto [entry, is_unread] = by_location_.try_emplace(document_.locate(element, url));
    if (is_unread) entry->second = read(element, entry->first);
    if (entry->second) found = &*entry->second;
  });
  return found;
}

Images::Picture Images::read(const Element& element, const std::string& location) {
  Document::Linked file = document_.load(element, location);
  if (is_markup(file.bytes)) return {.root = &document_.add_file(std::move(file), true)};

  const Size size = measure_image(std::as_bytes(std::span(file.bytes)));
  pixels_ += std::int64_t{size.width} * size.height;
  if (pixels_ > limits::kImagePixels) {
    document_.fail(element, fmt::format("the images have more than the limit of {} pixels",
                                        limits::kImagePixels));
  }
  const auto bytes = std::make_shared<const std::string>(std::move(file.bytes));
  pending_.push_back({&element, bytes, std::make_shared<Image>()});
  return {pending_.back().pixels, size, nullptr, bytes->starts_with("\xFF\xD8") ? bytes : nullptr};
}

void Images::decode() {
  for (const Pending& it : std::exchange(pending_, {})) {
    document_.try_link(*it.element, it.element->attribute("href").value_or(""), [&] {
      *it.pixels = decode_image(std::as_bytes(std::span(*it.bytes)), Profile::applied);
    });
  }
}

}  // namespace trapeze::svg
