#pragma once

#include "face_chain.h"

#include <map>
#include <mutex>
#include <span>

namespace trapeze::text {

/// Finds fonts by family and style, with a Fontconfig configuration of its own that it loads on
/// first use. Any thread may call it.
class InstalledFonts {
 public:
  explicit InstalledFonts(FontSources sources) : sources_(std::move(sources)) {}

  /// The families of a comma-separated list that exist, the default, and then every other font.
  /// A family that is among `declared` comes from there.
  Candidates rank(std::string_view families, const FontStyle& style, const Candidates& declared);

 private:
  using Pattern = Owned<FcPattern, FcPatternDestroy>;

  void load();
  std::shared_ptr<const Candidate> best_of(std::vector<FcPattern*> listings,
                                           const FontStyle& style);
  std::string resolve_alias(const std::string& family) const;
  Pattern query(std::span<const std::string> families, const FontStyle& style) const;
  /// The supported fonts, best first. They live as long as the configuration.
  std::vector<FcPattern*> sort(const Pattern& query) const;
  const std::shared_ptr<const Candidate>& candidate(FcPattern* listing);

  const FontSources sources_;
  std::mutex mutex_;
  Owned<FcConfig, FcConfigDestroy> config_;
  std::map<const FcPattern*, std::shared_ptr<const Candidate>> candidates_;
};

/// The fonts of a `FontSet`, and the searches that it has made lately. Any thread may call it.
class Catalog {
 public:
  explicit Catalog(FontSources sources)
      : installed_(std::make_shared<InstalledFonts>(std::move(sources))) {}
  Catalog(const Catalog& other, std::vector<FontFace> more);

  std::shared_ptr<const FaceChain> chain(std::string_view families, const FontStyle& style);

 private:
  std::shared_ptr<InstalledFonts> installed_;
  Candidates declared_;
  std::mutex mutex_;
  std::map<std::pair<std::string, FontStyle>, std::shared_ptr<const FaceChain>> chains_;
};

}  // namespace trapeze::text
