// Recordings as PostScript of language level 3. Its paint is opaque, so whatever lets the page
// show through is a patch, flattened onto white paper.

#include "bitmap.h"
#include "deflate.h"
#include "files/decoders.h"
#include "formats.h"
#include "gradient.h"
#include "patches.h"
#include "syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze::print {
namespace {

constexpr std::string_view kProlog = R"(%%BeginProlog
/Trapeze 32 dict def Trapeze begin
/q /gsave load def /Q /grestore load def /cm {6 array astore concat} bind def
/m /moveto load def /l /lineto load def /c /curveto load def /n /newpath load def
/re {4 2 roll moveto 1 index 0 rlineto 0 exch rlineto neg 0 rlineto closepath} bind def
/f /fill load def /f* /eofill load def /W /clip load def /W* /eoclip load def
/rg /setrgbcolor load def /RG /setrgbcolor load def /h /closepath load def /S /stroke load def
/w /setlinewidth load def /J /setlinecap load def /j /setlinejoin load def
/M /setmiterlimit load def /d /setdash load def
/pixels {currentfile /ASCII85Decode filter dup 3 -1 roll filter
  2 index /DataSource 3 -1 roll put exch image flushfile} bind def
end
%%EndProlog
)";

/// Each line starts with a space, so that none can pass for a comment that structures the file.
std::string ascii85(std::string_view data) {
  constexpr std::size_t kBytesPerLine = 60;
  std::string text;
  for (std::size_t at = 0; at < data.size(); at += 4) {
    if (at % kBytesPerLine == 0) text += "\n ";
    const std::size_t count = std::min<std::size_t>(4, data.size() - at);
    std::uint32_t word = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      word = word << 8 | (i < count ? static_cast<std::uint8_t>(data[at + i]) : 0U);
    }
    std::array<char, 5> digits{};
    for (std::size_t i = digits.size(); i-- > 0; word /= 85) {
      digits[i] = static_cast<char>('!' + word % 85);
    }
    text.append(digits.data(), count + 1);
  }
  return text + "~>\n";
}

std::string draw_bitmap(const Bitmap& bitmap) {
  // PostScript has no way to name a profile.
  const JpegFile* jpeg = bitmap.jpeg && bitmap.jpeg->profile.empty() ? bitmap.jpeg.get() : nullptr;
  const Size size = jpeg != nullptr ? jpeg->size : bitmap.image.size();
  const bool is_gray = jpeg != nullptr && jpeg->is_gray;
  return concat(jpeg != nullptr ? bitmap.jpeg_placement() : bitmap.placement) +
         fmt::format(
             "/Device{3} setcolorspace\n"
             "<</ImageType 1/Width {0}/Height {1}/BitsPerComponent 8/Decode[{4}]\n"
             "/ImageMatrix[{0} 0 0 -{1} 0 {1}]/Interpolate {2}>> /{5}Decode pixels",
             size.width, size.height, bitmap.is_smooth, is_gray ? "Gray" : "RGB",
             is_gray ? "0 1" : "0 1 0 1 0 1", jpeg != nullptr ? "DCT" : "Flate") +
         (jpeg != nullptr ? ascii85(text_of(jpeg->bytes))
                          : ascii85(deflate(colors_on_white(bitmap.image))));
}

class PageWriter {
 public:
  explicit PageWriter(double scale) : scale_(scale) {}

  std::string draw_page(const Recording& page) {
    const std::vector<const Command*> commands = page.commands();
    const std::vector<Patch> patches =
        plan_patches(commands, [&](const Command& command) { return is_opaque_paint(command); });
    ClippedSequence sequence;
    auto patch = patches.begin();
    for (std::size_t i = 0; i < commands.size(); ++i) {
      if (!is_replaced(*commands[i], i, patches)) add(*commands[i], page, sequence);
      if (patch == patches.end() || patch->count != i + 1) continue;
      Image pixels =
          replayer_.rasterize(std::span(commands).first(i + 1), page.format, patch->box, scale_);
      sequence.add({}, "q\n" + draw_bitmap(Bitmap::over(std::move(pixels), patch->box)) + "Q\n");
      ++patch;
    }
    return std::move(sequence).finish();
  }

 private:
  /// The map from the drawing that a command shows in its own colours, if it shows one.
  static std::optional<Transform> drawing_in(const Command& command) {
    if (!command.source.surface.has_color()) return {};
    return command.source.drawing_placement(command.affected);
  }

  /// Whether it either covers each point of the page or leaves it alone.
  bool is_opaque_paint(const Command& command) {
    if (command.op != Operator::over || command.mask || !command.mixes_plainly() ||
        Clipping(command, command.area).rest) {
      return false;
    }
    const Paint& source = command.source;
    if (const Premultiplied* color = source.color()) return color->alpha() == 255;
    if (const std::optional<Gradient> gradient = Gradient::of(source.operand, command.affected)) {
      return gradient->uniform_alpha() == 255;
    }
    if (!drawing_in(command)) return is_opaque(bitmap_of(source, command, scale_, replayer_).image);
    return std::ranges::all_of(source.surface.commands(),
                               [&](const Command* inner) { return is_opaque_paint(*inner); });
  }

  void add(const Command& command, const Recording& target, ClippedSequence& sequence) {
    const Premultiplied* color = command.source.color();
    sequence.add(Clipping(command, Box::of(target.size)).operators,
                 color != nullptr ? paint_figure(command, unpremultiply(*color))
                                  : "q\n" + clip_to_figure(command) + paint(command) + "Q\n");
  }

  /// Draws a source that is more than a colour all over the clip.
  std::string paint(const Command& command) {
    const Paint& source = command.source;
    if (const std::optional<Gradient> gradient = Gradient::of(source.operand, command.affected)) {
      return concat(gradient->placement()) + gradient->colors() + " shfill\n";
    }
    const std::optional<Transform> placement = drawing_in(command);
    if (!placement) return draw_bitmap(bitmap_of(source, command, scale_, replayer_));
    ClippedSequence sequence;
    for (const Command* inner : source.surface.commands()) add(*inner, source.surface, sequence);
    return concat(*placement) + rectangle(Box::of(source.surface.size)) + "W n\n" +
           std::move(sequence).finish();
  }

  double scale_;
  Replayer replayer_;
};

}  // namespace

std::vector<std::byte> encode_postscript(std::span<const Page> pages, double resolution) {
  Point largest;
  for (const Page& page : pages) {
    largest = {std::max(largest.x, page.points.x), std::max(largest.y, page.points.y)};
  }
  std::string text = fmt::format(
      "%!PS-Adobe-3.0\n%%Creator: Trapeze\n%%LanguageLevel: 3\n%%DocumentData: Clean7Bit\n"
      "%%BoundingBox: 0 0 {:.0f} {:.0f}\n%%Pages: {}\n%%EndComments\n{}",
      std::ceil(largest.x), std::ceil(largest.y), pages.size(), kProlog);
  for (int ordinal = 1; const Page& page : pages) {
    text += fmt::format(
        "%%Page: {0} {0}\n%%BeginPageSetup\n<</PageSize[{1}]>> setpagedevice\n%%EndPageSetup\n"
        "save Trapeze begin\n{2}{3}end restore showpage\n",
        ordinal++, numbers({page.points.x, page.points.y}, 4), concat(page.to_paper()),
        PageWriter(page.raster_scale(resolution)).draw_page(page.content));
  }
  text += "%%Trailer\n%%EOF\n";
  const std::span bytes = std::as_bytes(std::span(text));
  return {bytes.begin(), bytes.end()};
}

}  // namespace trapeze::print
