#pragma once

#include "svg/parse/document.h"

#include <map>
#include <set>

namespace trapeze::svg {

/// The fonts that the `@font-face` rules of a document bring. Each file has its own, and a family
/// is read when some text first names it.
class FontFaces {
 public:
  explicit FontFaces(Document& document) : document_(document) {}

  /// The user's fonts, with those that `file` declares for any of a list of families.
  const FontSet& set_for(const File& file, std::string_view families);

 private:
  std::optional<FontFace> read(const FontRule& rule, std::string_view family);
  std::optional<Typeface> read_source(const FontRule& rule, std::string_view sources);

  Document& document_;
  std::map<const File*, FontSet> sets_;
  std::set<const FontRule*> tried_;
  std::size_t bytes_ = 0;
};

}  // namespace trapeze::svg
