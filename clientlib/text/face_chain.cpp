#include "face_chain.h"

#include <trapeze/error.h>

#include <algorithm>

namespace trapeze::text {
namespace {

std::string_view string_of(const FcPattern* listing, const char* property) {
  FcChar8* value = nullptr;
  if (FcPatternGetString(listing, property, 0, &value) != FcResultMatch) return {};
  return reinterpret_cast<const char*>(value);
}

bool flag_of(const FcPattern* listing, const char* property) {
  FcBool value = FcFalse;
  return FcPatternGetBool(listing, property, 0, &value) == FcResultMatch && value == FcTrue;
}

}  // namespace

Candidate::Candidate(FcPattern* listing)
    : listing_(listing), has_color_(flag_of(listing, FC_COLOR)) {
  FcPatternReference(listing);
  FcPatternGetCharSet(listing, FC_CHARSET, 0, &characters_);
}

bool Candidate::is_supported(const FcPattern* listing) {
  const std::string_view format = string_of(listing, FC_FONTFORMAT);
  // A variable font is listed once as a whole, and again for each of its named instances.
  return (format == "TrueType" || format == "CFF") && !flag_of(listing, FC_VARIABLE);
}

bool Candidate::covers(std::u32string_view characters) const {
  return std::ranges::all_of(characters, [&](char32_t c) {
    return FcCharSetHasChar(characters_, c) == FcTrue || is_ignorable(c);
  });
}

const Typeface* Candidate::open() const {
  std::call_once(opened_, [&] {
    int index = 0;
    FcPatternGetInteger(listing_.get(), FC_INDEX, 0, &index);
    try {
      typeface_.emplace(string_of(listing_.get(), FC_FILE), index);
    } catch (const Error&) {
      // One bad file among the fonts must not stop all text. The next in the chain stands in.
    }
  });
  return typeface_ ? &*typeface_ : nullptr;
}

FaceChain::FaceChain(std::vector<std::shared_ptr<const Candidate>> candidates)
    : candidates_(std::move(candidates)), first_(find({}, Presentation::any)) {
  if (first_ == nullptr) {
    throw Error(ErrorKind::file,
                "there is no usable font; install one, or name a folder that has one");
  }
}

const Typeface& FaceChain::choose(std::u32string_view cluster) const {
  const Presentation wanted = presentation_of(cluster);
  for (const std::u32string_view needed : {cluster, cluster.substr(0, 1)}) {
    if (const Typeface* typeface = find(needed, wanted)) return *typeface;
    if (wanted == Presentation::any) continue;
    if (const Typeface* typeface = find(needed, Presentation::any)) return *typeface;
  }
  return first();
}

const Typeface* FaceChain::find(std::u32string_view characters, Presentation presentation) const {
  for (const auto& candidate : candidates_) {
    const bool suits = presentation == Presentation::any ||
                       candidate->has_color() == (presentation == Presentation::emoji);
    if (!suits || !candidate->covers(characters)) continue;
    if (const Typeface* typeface = candidate->open()) return typeface;
  }
  return nullptr;
}

}  // namespace trapeze::text
