#include "document.h"

#include "cascade.h"
#include "smil.h"
#include "url.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace trapeze::svg {
namespace {

namespace fs = std::filesystem;

std::size_t bytes_of(const Element& element) {
  std::size_t bytes = limits::kElementBytes + element.children.size();
  // An image is read once, however often it is used.
  const bool is_image = element.name == "image" || element.name == "feImage";
  for (const auto& [name, value] : element.attributes) {
    bytes += name.size() + (is_image && name == "href" ? 0 : value.size());
  }
  for (const auto& [name, value] : element.frozen) bytes += name.size() + value.size();
  return bytes;
}

bool is_data_url(std::string_view url) {
  return is_keyword(url.substr(0, 5), "data:");
}

// These would act wherever they stand, so the resolver may never meet them.
bool is_unsupported_anywhere(const Element& element) {
  return element.name == "script" || (element.name == "font" && !element.is_foreign);
}

}  // namespace

Document::Document(Linked main, Storage storage, const SvgOptions& options)
    : options_(options), storage_(std::move(storage)) {
  add_file(std::move(main), false);
}

const Element& Document::add_file(Linked linked, bool is_image) {
  File& file = files_.emplace_back(File{linked.name, linked.folder, is_image});
  for (const auto& [line, message] : parse_xml(std::move(linked.bytes), file, totals_)) {
    warn(file, line, message, message);
  }
  for (const Element& element : file.elements) {
    if (const auto id = element.attribute("id")) file.by_id.emplace(*id, &element);
    if (is_unsupported_anywhere(element))
      warn_unsupported(element, fmt::format("<{}>", element.name));
    for (const auto& [name, value] : element.attributes)
      attribute_bytes_ += name.size() + value.size();
  }
  cascade(file, *this);
  freeze_animations(file, *this);
  return file.elements.front();
}

std::string Document::locate(const Element& from, std::string_view url) const {
  url = trimmed(url);
  if (is_data_url(url)) return std::string(url);
  if (from.file->is_image) throw Error("an SVG image may not link to files");
  return storage_.locate(url, from.file->folder).string();
}

Document::Linked Document::load(const Element& from, const std::string& location) try {
  if (auto data = read_data_url(location)) {
    return {fmt::format("{}:{}: data", from.file->name, from.line), std::nullopt,
            storage_.unpack(std::move(*data))};
  }
  if (is_data_url(location)) throw Error("it has no comma");
  return {location, fs::path(location).parent_path(), storage_.read(location)};
} catch (const Refusal& refusal) {
  fail(from, refusal.what());
}

void Document::try_link(const Element& from, std::string_view url,
                        const std::function<void()>& read) {
  try {
    read();
  } catch (const Refusal&) {
    throw;
  } catch (const Error& error) {
    warn_unread(from, url, error.what());
  }
}

void Document::warn_unread(const Element& from, std::string_view url, std::string_view cause) {
  const std::string_view name = is_data_url(trimmed(url)) ? url.substr(0, url.find(',')) : url;
  const std::string message = fmt::format("'{:.100}' is left out: {}", name, cause);
  warn(from, message, message);
}

const File* Document::linked_file(const Element& from, std::string_view url) {
  // Looking for a file costs about as much as an element.
  charge(from, Cost{limits::kElementBytes});
  const File* file = nullptr;
  try_link(from, url, [&] {
    std::string location = locate(from, url);
    const auto [known, is_new] = by_location_.try_emplace(std::move(location));
    if (is_new) known->second = add_file(load(from, known->first), from.file->is_image).file;
    file = known->second;
  });
  return file;
}

Document::Visit::Visit(Document& document, const Element& element) : trail_(document.trail_) {
  if (trail_.size() == limits::kDepth) {
    document.fail(element,
                  fmt::format("references nest elements more than {} deep", limits::kDepth));
  }
  trail_.push_back(&element);
}

bool Document::is_visiting(const Element* element) const {
  return std::ranges::find(trail_, element) != trail_.end();
}

const Element* Document::follow(const Element& from, std::string_view url) {
  url = trimmed(url);
  if (url.empty()) return nullptr;
  const std::size_t mark = std::min(url.find('#'), url.size());
  const File* file = mark == 0 ? from.file : linked_file(from, url.substr(0, mark));
  if (file == nullptr) return nullptr;
  if (mark == url.size()) return &file->elements.front();

  const std::string_view id = url.substr(mark + 1);
  auto found = file->by_id.find(id);
  if (found == file->by_id.end()) found = file->by_id.find(unescape(id));
  if (found != file->by_id.end()) return found->second;
  warn(from, "missing id", fmt::format("no element has the id '{:.60}'", id));
  return nullptr;
}

std::vector<const Element*> Document::templates_of(const Element& element,
                                                   bool (*alike)(const Element&)) {
  std::vector<const Element*> chain{&element};
  while (const auto href = chain.back()->attribute("href")) {
    const Element* next = follow(*chain.back(), *href);
    if (next == nullptr || !alike(*next)) break;
    if (std::ranges::find(chain, next) != chain.end()) {
      warn_cycle(*chain.back());
      break;
    }
    if (chain.size() == limits::kDepth) {
      fail(element, fmt::format("more than {} elements take attributes from one another in a row",
                                limits::kDepth));
    }
    charge(*next);
    chain.push_back(next);
  }
  return chain;
}

void Document::warn(const File& file, std::size_t line, std::string_view topic,
                    std::string_view message) {
  if (warnings_.size() == limits::kWarnings || !warned_topics_.emplace(topic).second) return;
  const bool is_last = warnings_.size() + 1 == limits::kWarnings;
  warnings_.push_back(
      fmt::format("{}:{}: {}", file.name, line, is_last ? "more warnings are left out" : message));
}

void Document::warn(const Element& where, std::string_view topic, std::string_view message) {
  warn(*where.file, where.line, topic, message);
}

void Document::warn_unsupported(const Element& where, std::string_view feature) {
  warn(where, feature, fmt::format("{:.60} is not supported", feature));
}

void Document::warn_invalid(const Element& where, const Declaration& declaration) {
  warn(where, fmt::format("invalid {}", declaration.property),
       fmt::format("{} '{:.60}' is invalid or not supported, and is ignored{}",
                   declaration.property, declaration.value,
                   may_have_decimal_comma(declaration.value) ? kDecimalCommaHint : ""));
}

void Document::warn_cycle(const Element& where) {
  warn(where, "cycle",
       fmt::format("the reference in <{:.60}> leads back to it, and is ignored", where.name));
}

void Document::fail(const Element& where, std::string_view message, ErrorKind kind) const {
  throw Refusal(kind, fmt::format("{}:{}: {}", where.file->name, where.line, message));
}

void Document::charge(const Element& element, std::size_t extra_bytes) {
  std::size_t bytes = bytes_of(element);
  if (!std::exchange(element.is_used, true)) original_bytes_ += bytes;
  // What it takes from a style sheet or inherits is a copy even the first time.
  for (const auto& [name, value] : element.declarations) bytes += name.size() + value.size();
  bytes += extra_bytes;
  charge(element, Cost{static_cast<double>(bytes)});
}

void Document::charge(const Element& where, const Cost& cost) {
  spent_.bytes += cost.bytes;
  spent_.dashes += cost.dashes;
  const std::size_t allowed =
      limits::kCopiedBytes + std::min(limits::kCopyFactor * attribute_bytes_, limits::kEarnedBytes);
  if (spent_.bytes > static_cast<double>(original_bytes_ + allowed)) {
    fail(where, fmt::format("references copy more than the limit of {} MiB", allowed >> 20));
  }
  if (spent_.dashes > limits::kDashes) {
    fail(where, fmt::format("the strokes have more than the limit of {} dashes", limits::kDashes));
  }
}

void Document::charge_style(const Element& where, std::size_t bytes, std::size_t steps) {
  if ((style_bytes_ += bytes) > limits::kStyleBytes) {
    fail(where, fmt::format("the style sheets have more than the limit of {} MiB",
                            limits::kStyleBytes >> 20));
  }
  if ((style_steps_ += steps) > limits::kStyleSteps) {
    fail(where,
         fmt::format("the style sheets take more than {} steps to apply", limits::kStyleSteps));
  }
}

}  // namespace trapeze::svg
