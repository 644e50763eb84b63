#pragma once

#include <trapeze/clipboard.h>

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace trapeze::daemon {

/// What was last copied, which stays after its owner has gone. An output with a desktop derives one
/// that is joined to the desktop's. Any thread may call it, and who may is not its concern.
class Clipboard {
 public:
  using Content = std::vector<ClipboardItem>;

  virtual ~Clipboard() = default;

  virtual void replace(Content content);
  virtual std::vector<std::string> types();
  virtual std::optional<std::string> read(const std::string& type);

 protected:
  std::shared_ptr<const Content> content() const;

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const Content> content_ = std::make_shared<Content>();
};

/// One name for the usual spellings of plain text.
std::string canonical_type(const std::string& type);

}  // namespace trapeze::daemon
