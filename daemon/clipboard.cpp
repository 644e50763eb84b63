#include "clipboard.h"

#include <values/characters.h>

#include <algorithm>
#include <utility>

namespace trapeze::daemon {

void Clipboard::replace(Content content) {
  for (ClipboardItem& item : content) item.type = canonical_type(item.type);
  auto shared = std::make_shared<const Content>(std::move(content));
  const std::lock_guard lock(mutex_);
  content_.swap(shared);
}

std::vector<std::string> Clipboard::types() {
  const auto items = content();
  std::vector<std::string> all;
  for (const ClipboardItem& item : *items) all.push_back(item.type);
  return all;
}

std::optional<std::string> Clipboard::read(const std::string& type) {
  const auto items = content();
  const auto found = std::ranges::find(*items, type, &ClipboardItem::type);
  return found != items->end() ? std::optional(found->bytes) : std::nullopt;
}

std::shared_ptr<const Clipboard::Content> Clipboard::content() const {
  const std::lock_guard lock(mutex_);
  return content_;
}

std::string canonical_type(const std::string& type) {
  std::string plain = in_lower_case(type);
  std::erase(plain, ' ');
  return plain == "text/plain" || plain == kPlainText ? kPlainText : type;
}

}  // namespace trapeze::daemon
