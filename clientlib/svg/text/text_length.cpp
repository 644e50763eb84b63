#include "text_length.h"

namespace trapeze::svg {
namespace {

// Whether glyphs stretch too.
std::optional<bool> read_length_adjust(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"spacing", false}, {"spacingAndGlyphs", true}});
}

class Fitter {
 public:
  explicit Fitter(const Content& content)
      : content_(content),
        to_line_(*content.turn().inverse()),
        fitted_by_(content.characters.size()) {}

  // What an inner span has fitted keeps its length, and moves as one.
  void fit(const Span& span, std::span<Cluster* const> clusters, double length, bool stretches) {
    double spare = length;
    double elastic = 0;
    std::vector<Cluster*> before_gaps;
    for (std::size_t i = 0; i < clusters.size(); ++i) {
      Cluster& cluster = *clusters[i];
      const Span* owner = fitted_by_[cluster.begin];
      spare -= cluster.advance();
      if (owner == nullptr) elastic += cluster.width;
      if (i + 1 < clusters.size() &&
          (owner == nullptr || owner != fitted_by_[clusters[i + 1]->begin]))
        before_gaps.push_back(&cluster);
    }
    for (std::size_t i = span.begin + 1; i < span.end; ++i)
      spare -= to_line_(content_.characters[i].nudge).x;

    if (!stretches) {
      for (Cluster* cluster : before_gaps)
        cluster->gap += spare / static_cast<double>(before_gaps.size());
    } else if (elastic > 0) {
      for (Cluster* cluster : clusters) {
        if (fitted_by_[cluster->begin] == nullptr)
          cluster->stretch = bounded(std::max(0.0, 1 + spare / elastic));
      }
    }
    for (const Cluster* cluster : clusters) fitted_by_[cluster->begin] = &span;
  }

 private:
  const Content& content_;
  Transform to_line_;
  std::vector<const Span*> fitted_by_;  // For each character, the outermost so far.
};

}  // namespace

void fit_lengths(const Content& content, const ClusterIndex& index, TextContext& text_context,
                 const Scope& scope) {
  Document& document = text_context.document();
  Fitter fitter(content);
  // Backwards, children come before their parents.
  for (auto span = content.spans.rbegin(); span != content.spans.rend(); ++span) {
    const auto length = document.get(span->element, "textLength", read_size);
    if (!length) continue;
    text_context.spend(span->element, span->end - span->begin);
    const Measures measures = scope.with(span->style).measures();
    fitter.fit(*span, index.find(span->begin, span->end),
               bounded(content.is_vertical() ? measures.y(*length) : measures.x(*length)),
               document.get(span->element, "lengthAdjust", read_length_adjust).value_or(false));
  }
}

}  // namespace trapeze::svg
