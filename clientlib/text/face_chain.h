#pragma once

#include "candidate.h"
#include "clusters.h"

namespace trapeze::text {

/// Fonts in the order of preference. Any thread may call it.
class FaceChain {
 public:
  /// Throws an `Error` if none of them is usable.
  FaceChain(Candidates candidates, const FontStyle& style);
  /// The fonts of `other`, each made to fit its style.
  FaceChain(const FaceChain& other, FontFit fit);

  static const FaceChain& of(const Font& font) { return *font.chain_; }

  const Typeface& first() const { return *first_; }
  /// The best font that has all of the cluster, or else its first character, or else `first()`.
  const Typeface& choose(std::u32string_view cluster) const;

  bool operator==(const FaceChain& other) const;

 private:
  /// The first usable font that `suits`, if any.
  const Typeface* find(const auto& suits) const;
  const Typeface* open(const Candidate& candidate) const;

  std::shared_ptr<const Candidates> candidates_;
  FontStyle style_;
  std::optional<FontFit> fit_;
  mutable std::mutex mutex_;
  mutable std::map<const Candidate*, Typeface> fitted_;
  const Typeface* first_ = nullptr;
};

}  // namespace trapeze::text
