#pragma once

#include "svg/parse/document.h"

#include <trapeze/image.h>

#include <memory>

namespace trapeze::svg {

/// The pictures that a document links to or holds, each read once however often it is used.
class Images {
 public:
  /// A picture is either pixels or a drawing.
  struct Picture {
    std::shared_ptr<const Image> pixels;  ///< Empty until `decode`, and after if they are damaged.
    Size size;
    const Element* root = nullptr;
    std::shared_ptr<const std::string> jpeg;  ///< Its file, if it is one.
  };

  explicit Images(Document& document) : document_(document) {}

  /// What the `href` of `element` names. Null, with a warning, if it cannot be read.
  const Picture* find(const Element& element);

  /// Fills in all the pixels. It comes last, so that too many are refused before any work.
  void decode();

 private:
  struct Pending {
    const Element* element;
    std::shared_ptr<const std::string> bytes;
    std::shared_ptr<Image> pixels;
  };

  Picture read(const Element& element, const std::string& location);

  Document& document_;
  std::unordered_map<std::string, std::optional<Picture>> by_location_;
  std::unordered_map<const Element*, const Picture*> by_element_;
  std::vector<Pending> pending_;
  std::int64_t pixels_ = 0;
};

}  // namespace trapeze::svg
