#include "pdf_text.h"

#include "syntax.h"

#include <fmt/core.h>
#include <qpdf/QUtil.hh>

#include <algorithm>
#include <cmath>
#include <locale>
#include <numeric>
#include <utility>

namespace trapeze::print {
namespace {

/// A run starts a new subset once half of the two-byte codes are gone, which leaves it the rest.
constexpr std::size_t kCodesPerSubset = 30000;

/// No font has this glyph, since OpenType counts them in 16 bits.
constexpr std::uint32_t kBlank = 1 << 16;

/// In hexadecimal, with no byte order mark.
std::string utf16(const std::string& utf8) {
  return QUtil::hex_encode(QUtil::utf8_to_utf16(utf8).substr(2));
}

/// The characters of each cluster, by its first byte.
std::map<std::uint32_t, std::string> clusters_of(const Text& text) {
  std::map<std::uint32_t, std::string> clusters;
  for (const GlyphRun& run : text.runs()) {
    for (const Glyph& glyph : run.glyphs) clusters[glyph.cluster];
  }
  std::string_view rest = text.utf8();
  for (auto it = clusters.rbegin(); it != clusters.rend(); ++it) {
    if (it->first >= rest.size()) continue;
    const std::string_view characters = rest.substr(it->first);
    it->second = characters.substr(0, characters.find_first_of("\r\n"));
    rest = rest.substr(0, it->first);
  }
  return clusters;
}

/// A cluster's characters from left to right. Readers turn right-to-left text round letter by
/// letter, so there each is a part of its own.
std::vector<std::string> parts_of(const std::string& characters, bool right_to_left) {
  if (!right_to_left || characters.empty()) return {characters};
  std::vector<std::string> parts;
  for (const char byte : characters) {
    const bool continues = (byte & 0xC0) == 0x80 && !parts.empty();
    (continues ? parts.back() : parts.emplace_back()) += byte;
  }
  std::ranges::reverse(parts);
  return parts;
}

/// Places glyphs one after another, with as few operators as it can.
class Typesetter {
 public:
  /// `at` is in ems, y up.
  void place(std::size_t code, Point at, double advance) {
    constexpr double kUnseen = 1e-4;
    if (std::abs(at.y - line_.y) > kUnseen) {
      add(numbers({at.x - line_.x, at.y - line_.y}, 5) + " Td\n");
      line_ = at;
      pen_ = at.x;
    }
    if (std::abs(at.x - pen_) > kUnseen) {
      array_ += number((pen_ - at.x) * kFontUnits, 2);
      pen_ = at.x;
    }
    array_ += fmt::format("<{:04x}>", code);
    pen_ += advance;
  }
  void add(std::string_view operators) {
    if (!array_.empty()) text_ += '[' + std::exchange(array_, {}) + "]TJ\n";
    text_ += operators;
  }
  std::string text() && {
    add({});
    return std::move(text_);
  }

 private:
  std::string text_;
  std::string array_;
  Point line_;
  double pen_ = 0;
};

std::string to_unicode(const std::vector<std::string>& mappings) {
  constexpr std::size_t kPerBlock = 100;
  std::string text =
      "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
      "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def\n"
      "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
      "1 begincodespacerange <0000> <ffff> endcodespacerange\n";
  for (std::size_t first = 0; first < mappings.size(); first += kPerBlock) {
    const std::size_t count = std::min(kPerBlock, mappings.size() - first);
    text += fmt::format("{} beginbfchar\n", count);
    for (std::size_t i = 0; i < count; ++i) text += mappings[first + i];
    text += "endbfchar\n";
  }
  return text + "endcmap CMapName currentdict /CMap defineresource pop end end\n";
}

/// Six capitals that tell this subset from others of the family, a plus sign, and the family.
std::string subset_name(const std::string& family, std::size_t hash) {
  std::string name;
  for (int i = 0; i < 6; ++i, hash /= 26) name += static_cast<char>('A' + hash % 26);
  name += '+';
  for (const char c : family.substr(0, 56)) {
    if (std::isalnum(c, std::locale::classic())) name += c;
  }
  return name;
}

}  // namespace

std::string PdfText::show(const PlacedText& lettering) {
  const std::map<std::uint32_t, std::string> clusters = clusters_of(lettering.text);
  std::string text = "BT\n";
  for (GlyphRun run : lettering.text.runs()) {
    const std::vector<Glyph> glyphs = std::move(run.glyphs);
    for (std::size_t first = 0; first < glyphs.size(); first += kCodesPerSubset) {
      const auto part =
          std::span(glyphs).subspan(first, std::min(kCodesPerSubset, glyphs.size() - first));
      run.glyphs.assign(part.begin(), part.end());
      text += show(run, lettering.to_pixels, clusters);
    }
  }
  return text + "ET\n";
}

std::string PdfText::show(const GlyphRun& run, const Transform& to_pixels,
                          const std::map<std::uint32_t, std::string>& clusters) {
  const Point start = run.glyphs.front().position;
  const Transform from_ems = Transform::translation(start.x, start.y) * run.glyph_transform *
                             Transform::scaling(run.size, -run.size);
  const std::optional<Transform> to_ems = from_ems.inverse();
  if (!to_ems || !to_pixels.inverse()) return {};

  Subset& subset = subset_for(run);
  Typesetter typesetter;
  typesetter.add(fmt::format("{} 1 Tf {} Tm\n", file_.resource("Font", subset.font),
                             matrix(to_pixels * from_ems)));
  const auto place = [&](const Glyph& glyph, const std::string& characters) {
    const std::size_t code = subset.code_for(glyph.index, characters, glyph.advance / run.size);
    typesetter.place(code, (*to_ems)(glyph.position), subset.glyphs[code].advance);
  };
  for (auto first = run.glyphs.begin(); first != run.glyphs.end();) {
    const auto end = std::find_if(first, run.glyphs.end(), [&](const Glyph& glyph) {
      return glyph.cluster != first->cluster;
    });
    const std::vector<std::string> parts = parts_of(clusters.at(first->cluster), run.right_to_left);
    if (end - first == 1) {
      // A ligature's glyph stands for its first part, and blanks share its width for the others.
      const double share = first->advance / static_cast<double>(parts.size());
      Glyph piece{first->index, first->cluster, first->position, share};
      for (const std::string& part : parts) {
        place(piece, part);
        piece.index = kBlank;
        piece.position.x += share;
      }
    } else {
      // Glyphs that share their characters have them as a group.
      std::string characters = std::accumulate(parts.begin(), parts.end(), std::string());
      typesetter.add("/Span<</ActualText<feff" + utf16(characters) + ">>>BDC\n");
      for (const Glyph& glyph : std::span(first, end)) place(glyph, std::exchange(characters, {}));
      typesetter.add("EMC\n");
    }
    first = end;
  }
  return std::move(typesetter).text();
}

std::size_t PdfText::Subset::code_for(std::uint32_t glyph, const std::string& characters,
                                      double advance) {
  const auto [place, is_new] = codes.try_emplace({glyph, characters}, glyphs.size());
  if (is_new) {
    // A glyph in colour is drawn apart. Here it is a blank that can be selected.
    glyphs.push_back({typeface.is_colored(glyph) ? Path() : typeface.outline(glyph),
                      std::round(advance * kFontUnits) / kFontUnits});
  }
  return place->second;
}

PdfText::Subset& PdfText::subset_for(const GlyphRun& run) {
  for (Subset& subset : subsets_) {
    if (subset.typeface == run.typeface && subset.glyphs.size() < kCodesPerSubset) {
      return subset;
    }
  }
  return subsets_.emplace_back(Subset{run.typeface, file_.reserve()});
}

void PdfText::embed_fonts() {
  for (const Subset& subset : subsets_) embed(subset);
}

void PdfText::embed(const Subset& subset) {
  std::string widths;
  Rect bounds;
  for (const CffGlyph& glyph : subset.glyphs) {
    widths += number(glyph.advance * kFontUnits, 1) + ' ';
    bounds = hull(bounds, glyph.outline.bounds(Transform::scaling(kFontUnits, -kFontUnits)));
  }
  std::vector<std::string> mappings;
  for (const auto& [meaning, code] : subset.codes) {
    if (meaning.second.empty()) continue;
    mappings.push_back(fmt::format("<{:04x}> <{}>\n", code, utf16(meaning.second)));
  }
  const std::string name = subset_name(subset.typeface.family(),
                                       std::hash<std::string>{}(widths + reference(subset.font)));
  const Object program =
      file_.add_stream("/Subtype/CIDFontType0C", encode_cff(name, subset.glyphs, bounds));
  const FontMetrics metrics = subset.typeface.metrics(kFontUnits);
  const Object descriptor = file_.add(fmt::format(
      "<</Type/FontDescriptor/FontName/{}/Flags 4/FontBBox[{}]/ItalicAngle 0/Ascent {}/Descent {}"
      "/CapHeight {}/StemV 0/FontFile3 {}>>",
      name, numbers({bounds.x, bounds.y, bounds.right(), bounds.bottom()}, 1),
      number(metrics.ascent, 1), number(-metrics.descent, 1), number(metrics.cap_height, 1),
      reference(program)));
  const Object glyphs = file_.add(
      fmt::format("<</Type/Font/Subtype/CIDFontType0/BaseFont/{}/FontDescriptor {}/W[0[{}]]"
                  "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>",
                  name, reference(descriptor), widths));
  file_.define(subset.font, fmt::format("<</Type/Font/Subtype/Type0/BaseFont/{}/Encoding/Identity-H"
                                        "/DescendantFonts[{}]/ToUnicode {}>>",
                                        name, reference(glyphs),
                                        reference(file_.add_stream("", to_unicode(mappings)))));
}

}  // namespace trapeze::print
