#include "document.h"

#include "budget.h"
#include "cascade.h"

#include <trapeze/error.h>

#include <fmt/core.h>

namespace trapeze::svg {
namespace {

std::size_t bytes_of(const Element& element) {
  std::size_t bytes = limits::kElementBytes + element.children.size();
  for (const auto& [name, value] : element.attributes) bytes += name.size() + value.size();
  for (const auto& [name, value] : element.declarations) bytes += name.size() + value.size();
  return bytes;
}

}  // namespace

Document::Document(std::string_view text, std::string_view name)
    : name_(name), elements_(parse_xml(text, name)), bytes_left_(limits::kCopiedBytes) {
  for (const Element& element : elements_) {
    if (const auto id = element.attribute("id")) by_id_.emplace(*id, &element);
    bytes_left_ += limits::kCopyFactor * bytes_of(element);
  }
  cascade(elements_, *this);
}

const Element* Document::follow(const Element& from, std::string_view url) {
  url = trimmed(url);
  if (!url.starts_with('#')) {
    warn_unsupported(from, "a reference to another file");
    return nullptr;
  }
  const auto found = by_id_.find(url.substr(1));
  if (found != by_id_.end()) return found->second;
  warn(from, "missing id", fmt::format("no element has the id '{:.60}'", url.substr(1)));
  return nullptr;
}

void Document::warn(const Element& where, std::string_view topic, std::string_view message) {
  if (!warned_topics_.emplace(topic).second) return;
  warnings_.push_back(fmt::format("{}:{}: {}", name_, where.line, message));
}

void Document::warn_unsupported(const Element& where, std::string_view feature) {
  warn(where, feature, fmt::format("{:.60} is not supported", feature));
}

void Document::warn_invalid(const Element& where, const Declaration& declaration) {
  warn(where, fmt::format("invalid {}", declaration.property),
       fmt::format("{} '{:.60}' is invalid or not supported, and is ignored", declaration.property,
                   declaration.value));
}

void Document::warn_cycle(const Element& where) {
  warn(where, "cycle",
       fmt::format("the reference in <{:.60}> leads back to it, and is ignored", where.name));
}

void Document::fail(const Element& where, std::string_view message) const {
  throw Error(fmt::format("{}:{}: {}", name_, where.line, message));
}

void Document::charge(const Element& element, std::size_t extra_bytes) {
  const std::size_t bytes = bytes_of(element) + extra_bytes;
  if (bytes > bytes_left_) {
    fail(element, fmt::format("references copy more than {} times the document plus {} MiB",
                              limits::kCopyFactor, limits::kCopiedBytes >> 20));
  }
  bytes_left_ -= bytes;
}

}  // namespace trapeze::svg
