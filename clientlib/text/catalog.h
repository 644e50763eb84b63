#pragma once

#include "face_chain.h"

#include <map>
#include <mutex>
#include <span>

namespace trapeze::text {

/// Finds fonts by family and style, with a Fontconfig configuration of its own that it loads on
/// first use. Any thread may call it.
class Catalog {
 public:
  explicit Catalog(FontSources sources) : sources_(std::move(sources)) {}

  /// The families of a comma-separated list that exist, the default, and then every other font.
  std::shared_ptr<const FaceChain> chain(std::string_view families, const FontStyle& style);

 private:
  using Candidates = std::vector<std::shared_ptr<const Candidate>>;
  using Pattern = Owned<FcPattern, FcPatternDestroy>;

  void load();
  Candidates rank(std::string_view families, const FontStyle& style);
  std::string resolve_alias(const std::string& family) const;
  Pattern query(std::span<const std::string> families, const FontStyle& style) const;
  /// The supported fonts, best first. They live as long as the configuration.
  std::vector<FcPattern*> sort(const Pattern& query) const;
  const std::shared_ptr<const Candidate>& candidate(FcPattern* listing);

  const FontSources sources_;
  std::mutex mutex_;
  Owned<FcConfig, FcConfigDestroy> config_;
  std::map<const FcPattern*, std::shared_ptr<const Candidate>> candidates_;
  std::map<std::pair<std::string, FontStyle>, std::shared_ptr<const FaceChain>> chains_;
};

}  // namespace trapeze::text
