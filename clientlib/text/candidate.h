#pragma once

#include <trapeze/font.h>
#include <values/owned.h>

#include <fontconfig/fontconfig.h>

#include <mutex>
#include <optional>

namespace trapeze::text {

/// A font that text may be drawn in: one that Fontconfig has listed, whose file stays closed until
/// some text needs it, or one that the application has declared.
class Candidate {
 public:
  explicit Candidate(FcPattern* listing);
  explicit Candidate(FontFace declared);

  /// Whether it is TrueType or OpenType, and so can be shaped.
  static bool is_supported(const FcPattern* listing);

  /// Null for a listed one.
  const FontFace* declaration() const { return declared_ ? &*declared_ : nullptr; }
  /// Of the styles that it serves, the nearest to `wanted`.
  FontStyle style_near(const FontStyle& wanted) const;

  bool has_color() const { return has_color_; }
  /// Whether it has emoji and no letters. Its digits and spaces are only parts of emoji.
  bool is_for_emoji() const { return has(U'\U0001F600') && !has('a'); }
  /// Whether it is declared for that character, whether or not it has a glyph for it.
  bool serves(char32_t character) const;
  /// Whether it can draw a cluster, as it is or with its marks composed.
  bool covers(std::u32string_view cluster) const;
  /// Null if the file turns out to be unusable.
  const Typeface* open() const;

 private:
  bool has(char32_t character) const;

  Owned<FcPattern, FcPatternDestroy> listing_;
  FcCharSet* characters_ = nullptr;  // Part of the listing.
  std::optional<FontFace> declared_;
  bool has_color_ = false;
  mutable std::once_flag opened_;
  mutable std::optional<Typeface> typeface_;
};

using Candidates = std::vector<std::shared_ptr<const Candidate>>;

}  // namespace trapeze::text
