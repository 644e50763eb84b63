#pragma once

#include <trapeze/api.h>
#include <trapeze/path.h>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Everything here is immutable, cheap to copy, and safe to use from several threads at once.

namespace trapeze {

namespace text {
class Catalog;
class Face;
class FaceChain;
}  // namespace text

/// What a font's designer measured. Each is a distance from the baseline, or a thickness.
struct FontMetrics {
  double ascent = 0;       ///< Up.
  double descent = 0;      ///< Down.
  double line_height = 0;  ///< To the next baseline.
  double x_height = 0;
  double cap_height = 0;
  double underline_offset = 0;  ///< Down, to the top of the line.
  double underline_thickness = 0;
  double strikeout_offset = 0;  ///< Up, to the top of the line.
  double strikeout_thickness = 0;
  double subscript_offset = 0;    ///< Down, to the baseline of a subscript.
  double superscript_offset = 0;  ///< Up, to the baseline of a superscript.
};

/// The glyphs of one TrueType or OpenType font, at no particular size.
class TRAPEZE_API Typeface {
 public:
  /// The font with that index in a file. Throws an `Error` that names the file if it is unusable.
  explicit Typeface(const std::filesystem::path& file, int index = 0);
  /// The first font in the bytes of a TrueType, OpenType, WOFF or WOFF2 file, which it copies.
  /// Throws an `Error` if it is unusable, or has more than 64 MiB once it is decompressed.
  static Typeface decode(std::span<const std::byte> file);

  /// Empty for one that was decoded.
  const std::filesystem::path& file() const;
  /// The bytes of its file, decompressed.
  std::size_t file_size() const;
  /// In a variable font, the bits from 16 up count its named instances.
  int index() const;
  const std::string& family() const;
  FontMetrics metrics(double size) const;
  /// A glyph at size 1, unhinted, y down. Empty if it is a bitmap, damaged or not in the font.
  const Path& outline(std::uint32_t glyph) const;

  /// Whether a glyph brings colours of its own, as layers or as a bitmap.
  bool is_colored(std::uint32_t glyph) const;

  friend bool operator==(const Typeface&, const Typeface&) = default;

 private:
  friend class text::Face;
  TRAPEZE_LOCAL explicit Typeface(std::shared_ptr<const text::Face> face)
      : face_(std::move(face)) {}

  std::shared_ptr<const text::Face> face_;
};

/// Where fonts come from.
struct FontSources {
  /// Searched with their subfolders.
  std::vector<std::filesystem::path> folders;
  /// Whether the fonts and the preferences of the system's Fontconfig count too.
  bool system = true;
  /// The family that a name such as `serif` stands for. `default` follows every list of families.
  std::map<std::string, std::string> aliases;
};

/// How letters lean.
enum class Slant : std::uint8_t { upright, italic, oblique };

/// Which member of a family is wanted, on the scales of CSS, whose rules pick the nearest.
struct FontStyle {
  int weight = 400;  ///< From 1 to 1000; 700 is bold.
  Slant slant = Slant::upright;
  int stretch = 100;  ///< The percentage of normal width, from 50 to 200.

  friend constexpr auto operator<=>(const FontStyle&, const FontStyle&) = default;
};

/// A typeface as a member of a family, as CSS's `@font-face` declares one.
struct FontFace {
  std::string family;
  Typeface typeface;
  Slant slant = Slant::upright;
  /// The least and the most that it serves. Without them it counts as normal.
  std::optional<std::pair<int, int>> weights{};
  std::optional<std::pair<int, int>> stretches{};
  /// The first and the last of each range of characters that it serves. Empty for all.
  std::vector<std::pair<char32_t, char32_t>> characters{};
};

/// The fonts to choose from. It reads nothing until the first `Font` needs it.
class TRAPEZE_API FontSet {
 public:
  /// The system's fonts, which all such sets share.
  FontSet();
  explicit FontSet(FontSources sources);

  /// A set that also has `faces`. Their families hide any of the same name, and serve only a `Font`
  /// that names them. Among faces that suit a style equally, the last is tried first.
  [[nodiscard]] FontSet with(std::vector<FontFace> faces) const;

 private:
  friend class Font;
  std::shared_ptr<text::Catalog> catalog_;
};

/// How typefaces are changed to fit a style that their family has no face for.
struct FontFit {
  bool thickens = true;  ///< For a weight of 600 or more.
  bool slants = true;    ///< For italic and oblique.
  /// Values for the axes of variable fonts, by their tags of four letters. They override the style.
  std::map<std::string, double> axes{};

  friend bool operator==(const FontFit&, const FontFit&) = default;
};

/// A typeface at a size, and the typefaces that stand in for the characters that it lacks.
class TRAPEZE_API Font {
 public:
  /// `families` is a list such as `Noto Sans, serif`. Those that are missing are passed over, and
  /// the set's default comes last. `size` is the em, in the user's coordinates. Throws an `Error`
  /// if that is negative or not finite, if the style is out of range, or if the set has no usable
  /// font.
  Font(std::string_view families, double size, const FontStyle& style = {},
       const FontSet& set = {});

  double size() const { return size_; }
  /// The first choice.
  const Typeface& typeface() const;
  FontMetrics metrics() const { return typeface().metrics(size_); }

  /// The same typefaces at another size, without searching the set again.
  Font with_size(double size) const;
  /// This font as a browser draws it. The axes of a variable font follow the style, another font is
  /// thickened or slanted, and an emoji font supplies no spaces or digits. Throws an `Error` for a
  /// bad axis.
  [[nodiscard]] Font fitted(FontFit fit = {}) const;

  /// Whether they have one size, and the same typefaces of one set in the same order.
  bool operator==(const Font& other) const;

 private:
  friend class text::FaceChain;
  std::shared_ptr<const text::FaceChain> chain_;
  double size_;
};

}  // namespace trapeze
