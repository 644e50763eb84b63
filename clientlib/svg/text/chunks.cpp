#include "chunks.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace trapeze::svg {
namespace {

// The control characters that CSS defines `unicode-bidi` by.
struct Controls {
  std::string_view left_to_right;
  std::string_view right_to_left;
  std::string_view closing;
};

Controls controls_of(Bidi bidi) {
  switch (bidi) {
    case Bidi::embed:
      return {"\xE2\x80\xAA", "\xE2\x80\xAB", "\xE2\x80\xAC"};  // LRE, RLE, PDF.
    case Bidi::override:
      return {"\xE2\x80\xAD", "\xE2\x80\xAE", "\xE2\x80\xAC"};  // LRO, RLO, PDF.
    case Bidi::isolate:
      return {"\xE2\x81\xA6", "\xE2\x81\xA7", "\xE2\x81\xA9"};  // LRI, RLI, PDI.
    case Bidi::plaintext:
      return {"\xE2\x81\xA8", "\xE2\x81\xA8", "\xE2\x81\xA9"};  // FSI, PDI.
    case Bidi::isolate_override:                                // An override inside FSI and PDI.
      return {"\xE2\x81\xA8\xE2\x80\xAD", "\xE2\x81\xA8\xE2\x80\xAE", "\xE2\x80\xAC\xE2\x81\xA9"};
    default:
      return {};
  }
}

const Span* outer_embedding(const Span& span) {
  return span.parent != nullptr ? span.parent->embedding : nullptr;
}

// Spans that differ only in paint are shaped as one, so that kerning and ligatures cross them.
bool shape_alike(const Span& a, const Span& b) {
  const auto key = [](const Span& span) {
    const TextOptions& options = span.options;
    return std::tie(span.font, options.letter_spacing, options.word_spacing, options.language,
                    options.features);
  };
  return key(a) == key(b);
}

// The string that is shaped for a chunk, and the way back from its bytes to the characters.
class ShapingInput {
 public:
  ShapingInput(std::span<const Character> characters, TextContext& text_context)
      : text_context_(text_context) {
    const Span* previous = nullptr;
    for (const Character& character : characters) {
      const Span& span = *character.span;
      if (previous == nullptr || (previous != &span && !shape_alike(*previous, span))) {
        spans_.push_back({"", span.font, span.options});
      }
      move_between(previous != nullptr ? previous->embedding : nullptr, span.embedding);
      offsets_.push_back(bytes_);
      append(character.utf8);
      previous = &span;
    }
  }

  std::span<const TextSpan> spans() const { return spans_; }

  // The character at a byte. For a control, it is the one that follows.
  std::size_t character_at(std::size_t byte) const {
    return std::ranges::lower_bound(offsets_, byte) - offsets_.begin();
  }
  bool is_control(std::size_t byte) const { return offsets_[character_at(byte)] != byte; }

 private:
  void append(std::string_view utf8) {
    spans_.back().utf8 += utf8;
    bytes_ += utf8.size();
  }

  // Closes and opens embeddings. Those still open at the end close with the paragraph.
  void move_between(const Span* from, const Span* to) {
    if (from == to) return;
    const bool closes = from != nullptr && (to == nullptr || from->depth >= to->depth);
    text_context_.spend((closes ? from : to)->element, 1);
    if (closes) {
      append(controls_of(from->style.bidi).closing);
      return move_between(outer_embedding(*from), to);
    }
    move_between(from, outer_embedding(*to));
    const Controls controls = controls_of(to->style.bidi);
    append(to->style.right_to_left ? controls.right_to_left : controls.left_to_right);
  }

  TextContext& text_context_;
  std::vector<TextSpan> spans_;
  std::vector<std::size_t> offsets_;
  std::size_t bytes_ = 0;
};

// A cluster reaches up to the next one in the order of the characters.
void find_ends(Chunk& chunk) {
  std::vector<std::size_t> starts{chunk.end};
  for (const Cluster& cluster : chunk.clusters) starts.push_back(cluster.begin);
  std::ranges::sort(starts);
  for (Cluster& cluster : chunk.clusters)
    cluster.end = *std::ranges::upper_bound(starts, cluster.begin);
}

Chunk shape_chunk(const Content& content, std::size_t begin, std::size_t end,
                  TextContext& text_context) {
  const ShapingInput input(std::span(content.characters).subspan(begin, end - begin), text_context);
  Chunk chunk{begin, end, Text(input.spans())};
  text_context.inspect(content.characters[begin].span->element, chunk.shaped);
  const bool is_column = content.spans.front().options.writing != Writing::horizontal;
  const Transform to_line = is_column ? *content.turn().inverse() : Transform{};
  double pen = 0;
  for (const GlyphRun& run : chunk.shaped.runs()) {
    for (auto first = run.glyphs.begin(), last = first; first != run.glyphs.end(); first = last) {
      double width = 0;
      for (; last != run.glyphs.end() && last->cluster == first->cluster; ++last)
        width += last->advance;
      if (width == 0 && input.is_control(first->cluster)) continue;
      const std::size_t character = begin + input.character_at(first->cluster);
      // A column is shaped about its central baseline.
      const double lift =
          is_column ? height_of(Baseline::central, content.characters[character].span->metrics) : 0;
      chunk.clusters.push_back({character,
                                end,
                                &run,
                                {first, last},
                                Transform::translation(-pen, -lift) * to_line,
                                width});
      pen += width;
    }
  }
  find_ends(chunk);
  return chunk;
}

bool starts_chunk(const Character& previous, const Character& character, bool is_vertical) {
  if (character.span->path != previous.span->path) return true;
  // On a path, only the coordinate along it counts.
  const bool is_placed = character.span->path == nullptr
                             ? character.x || character.y
                             : (is_vertical ? character.y : character.x).has_value();
  return is_placed && !continues_cluster(previous.code, character.code);
}

}  // namespace

std::vector<Chunk> shape_chunks(const Content& content, TextContext& text_context) {
  const std::vector<Character>& characters = content.characters;
  std::vector<Chunk> chunks;
  for (std::size_t begin = 0, end = 1; begin < characters.size(); ++end) {
    if (end < characters.size() &&
        !starts_chunk(characters[end - 1], characters[end], content.is_vertical()))
      continue;
    text_context.spend(characters[begin].span->element, limits::kChunkCharacters);
    chunks.push_back(shape_chunk(content, begin, end, text_context));
    begin = end;
  }
  return chunks;
}

ClusterIndex::ClusterIndex(std::span<Chunk> chunks) {
  for (Chunk& chunk : chunks) {
    for (Cluster& cluster : chunk.clusters) visual_.push_back(&cluster);
  }
  logical_.resize(visual_.size());
  std::iota(logical_.begin(), logical_.end(), 0);
  std::ranges::stable_sort(logical_, {}, [&](std::size_t i) { return visual_[i]->begin; });
}

std::vector<Cluster*> ClusterIndex::find(std::size_t begin, std::size_t end) const {
  const auto from = [&](std::size_t character) {
    return std::ranges::lower_bound(logical_, character, {},
                                    [&](std::size_t i) { return visual_[i]->begin; });
  };
  std::vector<std::size_t> indices(from(begin), from(end));
  std::ranges::sort(indices);
  std::vector<Cluster*> found;
  found.reserve(indices.size());
  for (const std::size_t i : indices) found.push_back(visual_[i]);
  return found;
}

}  // namespace trapeze::svg
