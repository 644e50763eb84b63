#pragma once

#include <trapeze/api.h>
#include <trapeze/canvas.h>

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace trapeze {

namespace svg {
struct Tree;
}

/// What a drawing may use besides its own text, and how it is read.
struct SvgOptions {
  FontSet fonts;
  /// Linked files are read from these folders and those below them, and from nowhere else.
  std::vector<std::filesystem::path> resource_folders;
  /// The reader's languages, such as `fr-CA,en`, which `systemLanguage` is tested against.
  std::string language = "en";
  /// The user's CSS. It overrides attributes, and with `!important` the drawing's CSS too.
  std::string style_sheet;
  /// The id of the one element to draw, in a picture that just holds it. Empty for all of them.
  std::string element;
  /// Pixels to the inch. It scales a drawing whose size is in a physical unit, such as `mm`.
  double dpi = 96;
  /// Whether gradients are dithered, which hides the bands of a gentle one.
  bool dithers = false;
};

/// A parsed SVG drawing. Cheap to copy, and any number of threads may draw it at once.
class TRAPEZE_API Svg {
 public:
  /// Parses a document, which messages call `name`. Broken XML, or a document past the limits,
  /// throws an `Error` with the name and the line. The text may be compressed with gzip.
  static Svg parse(std::string_view text, std::string_view name = "SVG",
                   const SvgOptions& options = {});
  /// The same for a file, whose own folder counts as a resource folder.
  static Svg read(const std::filesystem::path& path, const SvgOptions& options = {});

  /// The size that the document asks for, in pixels. Positive.
  double width() const;
  double height() const;

  /// One message for each kind of thing that is left out of the drawing, with its first line.
  std::span<const std::string> warnings() const;

  /// Draws with `over`, in the rectangle of that size at the origin of the user's coordinates.
  /// The canvas's state stays as it was.
  void draw(Canvas& canvas) const;

 private:
  friend struct svg::Tree;

  explicit Svg(std::shared_ptr<const svg::Tree> tree) : tree_(std::move(tree)) {}

  std::shared_ptr<const svg::Tree> tree_;
};

/// A CSS colour: a name, `#rgb`, `#rgba`, `#rrggbb`, `#rrggbbaa`, or a function such as `rgb()`,
/// `oklch()` or `color-mix()`. Throws an `Error` for anything else.
TRAPEZE_API Color parse_color(std::string_view text);

/// SVG path data, such as `M0,0 h10 v10 z`. Throws an `Error` with the offset of the first mistake.
TRAPEZE_API Path parse_path(std::string_view data);

}  // namespace trapeze
