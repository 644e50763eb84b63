#pragma once

#include "content.h"

namespace trapeze::svg {

/// Glyphs that move as one: a letter with its marks, or a ligature. Its own coordinates have their
/// origin at the start of its alphabetic baseline, and x along the line.
struct Cluster {
  std::size_t begin = 0;  ///< Its characters.
  std::size_t end = 0;
  const GlyphRun* run = nullptr;
  std::span<const Glyph> glyphs;
  Transform from_run;  ///< From the coordinates of `run` to its own.
  double width = 0;    ///< As it was shaped.

  /// What `textLength` does to it: a factor on its width, and room after it.
  double stretch = 1;
  double gap = 0;
  /// From its own coordinates to the user's. Nothing if it falls off its path.
  std::optional<Transform> placement;

  /// How far it moves the pen.
  double advance() const { return width * stretch + gap; }
};

/// Characters from one absolute position up to the next. They are shaped, ordered and anchored
/// together.
struct Chunk {
  std::size_t begin = 0;
  std::size_t end = 0;
  Text shaped;
  std::vector<Cluster> clusters;  ///< From left to right.
};

/// Cuts `content` into chunks, and shapes each.
std::vector<Chunk> shape_chunks(const Content& content, TextContext& text_context);

/// Finds the clusters of some characters, whatever their chunks.
class ClusterIndex {
 public:
  explicit ClusterIndex(std::span<Chunk> chunks);

  /// Those that start from character `begin` up to `end`: chunk by chunk, from left to right.
  std::vector<Cluster*> find(std::size_t begin, std::size_t end) const;

 private:
  std::vector<Cluster*> visual_;
  std::vector<std::size_t> logical_;  // Indices of the above, in the order of their characters.
};

}  // namespace trapeze::svg
