#pragma once

#include "cff.h"
#include "devices/recorder.h"
#include "pdf_file.h"

#include <deque>
#include <map>
#include <string>
#include <vector>

namespace trapeze::print {

/// The text of a PDF file, and the subsets of the fonts that it needs.
class PdfText {
 public:
  explicit PdfText(PdfFile& file) : file_(file) {}

  /// The text object that shows the glyphs, with the characters that they stand for.
  std::string show(const PlacedText& lettering);
  /// Writes the fonts, once all is shown.
  void embed_fonts();

 private:
  /// A glyph has a code for each string that it stands for, so that every one is read back.
  struct Subset {
    Typeface typeface;
    Object font;
    std::map<std::pair<std::uint32_t, std::string>, std::size_t> codes;
    std::vector<CffGlyph> glyphs{1};  ///< By code. The first marks a missing one, and is not used.

    /// `advance` is in ems.
    std::size_t code_for(std::uint32_t glyph, const std::string& characters, double advance);
  };

  std::string show(const GlyphRun& run, const Transform& to_pixels,
                   const std::map<std::uint32_t, std::string>& clusters);
  Subset& subset_for(const GlyphRun& run);
  void embed(const Subset& subset);

  PdfFile& file_;
  std::deque<Subset> subsets_;
};

}  // namespace trapeze::print
