#include "face_chain.h"

#include "matching.h"

#include <trapeze/error.h>

namespace trapeze::text {

const Typeface* FaceChain::find(const auto& suits) const {
  for (const auto& candidate : *candidates_) {
    if (!suits(*candidate)) continue;
    if (const Typeface* typeface = open(*candidate)) return typeface;
  }
  return nullptr;
}

FaceChain::FaceChain(Candidates candidates, const FontStyle& style)
    : candidates_(std::make_shared<const Candidates>(std::move(candidates))), style_(style) {
  first_ = find([](const Candidate&) { return true; });
  if (first_ == nullptr) {
    throw Error(ErrorKind::file,
                "there is no usable font; install one, or name a folder that has one");
  }
}

// As in CSS, the font that spaces would come from gives the measures of a line.
FaceChain::FaceChain(const FaceChain& other, FontFit fit)
    : candidates_(other.candidates_), style_(other.style_), fit_(std::move(fit)) {
  first_ = find([](const Candidate& font) { return font.serves(' ') && !font.is_for_emoji(); });
  if (first_ == nullptr) first_ = find([](const Candidate&) { return true; });
}

const Typeface* FaceChain::open(const Candidate& candidate) const {
  const Typeface* plain = candidate.open();
  if (plain == nullptr || !fit_) return plain;
  const std::lock_guard lock(mutex_);
  auto found = fitted_.find(&candidate);
  if (found == fitted_.end())
    found = fitted_.emplace(&candidate, fit_to_style(candidate, style_, *fit_)).first;
  return &found->second;
}

const Typeface& FaceChain::choose(std::u32string_view cluster) const {
  const Presentation wanted = presentation_of(cluster);
  const bool shuns_emoji =
      fit_ && cluster.size() == 1 && (cluster.front() < 0x80 || separates_words(cluster.front()));
  const auto is_preferred = [&](const Candidate& font) {
    if (shuns_emoji) return !font.is_for_emoji();
    return wanted == Presentation::any || font.has_color() == (wanted == Presentation::emoji);
  };
  // A font that is cut down to a document's letters may lack it, and HarfBuzz then takes its space.
  if (fit_ && cluster == U"\u00A0") cluster = U" ";
  for (const std::u32string_view needed : {cluster, cluster.substr(0, 1)}) {
    for (const bool preferred : {true, false}) {
      const auto suits = [&](const Candidate& font) {
        return is_preferred(font) == preferred && font.covers(needed);
      };
      if (const Typeface* typeface = find(suits)) return *typeface;
    }
  }
  return first();
}

bool FaceChain::operator==(const FaceChain& other) const {
  return fit_ == other.fit_ && (!fit_ || style_ == other.style_) &&
         *candidates_ == *other.candidates_;
}

}  // namespace trapeze::text
