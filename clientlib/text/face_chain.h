#pragma once

#include "clusters.h"

#include <trapeze/font.h>
#include <values/owned.h>

#include <fontconfig/fontconfig.h>

#include <mutex>
#include <optional>

namespace trapeze::text {

/// A font that Fontconfig has listed. Its file stays closed until some text needs it.
class Candidate {
 public:
  explicit Candidate(FcPattern* listing);

  /// Whether it is TrueType or OpenType, and so can be shaped.
  static bool is_supported(const FcPattern* listing);

  bool has_color() const { return has_color_; }
  bool covers(std::u32string_view characters) const;
  /// Null if the file turns out to be unusable.
  const Typeface* open() const;

 private:
  Owned<FcPattern, FcPatternDestroy> listing_;
  FcCharSet* characters_ = nullptr;  // Part of the listing.
  bool has_color_ = false;
  mutable std::once_flag opened_;
  mutable std::optional<Typeface> typeface_;
};

/// Fonts in the order of preference.
class FaceChain {
 public:
  /// Throws an `Error` if none of them is usable.
  explicit FaceChain(std::vector<std::shared_ptr<const Candidate>> candidates);

  static const FaceChain& of(const Font& font) { return *font.chain_; }

  const Typeface& first() const { return *first_; }
  /// The best font that has all of the cluster, or else its first character, or else `first()`.
  const Typeface& choose(std::u32string_view cluster) const;

  bool operator==(const FaceChain&) const = default;

 private:
  const Typeface* find(std::u32string_view characters, Presentation presentation) const;

  std::vector<std::shared_ptr<const Candidate>> candidates_;
  const Typeface* first_;
};

}  // namespace trapeze::text
