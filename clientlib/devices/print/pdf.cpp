// Recordings as PDF content. A surface is an isolated transparency group, and a mask a soft mask.
// A source that PDF lacks becomes an image inside the figure; an operator that it lacks, a patch.

#include "bitmap.h"
#include "files/decoders.h"
#include "formats.h"
#include "gradient.h"
#include "patches.h"
#include "pdf_file.h"
#include "pdf_text.h"
#include "syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace trapeze::print {
namespace {

/// In the order of the operators from `multiply` on.
constexpr std::array kBlendModes{"Multiply",   "Screen",     "Overlay",   "Darken",
                                 "Lighten",    "ColorDodge", "ColorBurn", "HardLight",
                                 "SoftLight",  "Difference", "Exclusion", "Hue",
                                 "Saturation", "Color",      "Luminosity"};

bool is_expressible(const Command& command) {
  return (command.op == Operator::over || describe(command.op).blends) && command.mixes_plainly();
}

std::string saved(const std::string& operators) {
  return "q\n" + operators + "Q\n";
}

/// As a string in hexadecimal. It may hold only visible ASCII, so other bytes are escaped.
std::string uri(std::string_view url) {
  std::string text = "<";
  for (const unsigned char byte : url) {
    const bool is_visible = byte > ' ' && byte < 0x7F;
    for (const char c : is_visible ? fmt::format("{:c}", byte) : fmt::format("%{:02X}", byte))
      text += fmt::format("{:02x}", c);
  }
  return text + '>';
}

std::string annotations(std::span<const Hyperlink> links, const Transform& to_paper) {
  std::string list;
  for (const auto& [box, url] : links) {
    const Rect area = to_paper.map_bounds(box);
    list += fmt::format("<</Type/Annot/Subtype/Link/Border[0 0 0]/Rect[{}]/A<</S/URI/URI{}>>>>",
                        numbers({area.x, area.y, area.right(), area.bottom()}, 3), uri(url));
  }
  return list.empty() ? list : "/Annots[" + list + ']';
}

/// Which channels of a paint count.
enum class Use : std::uint8_t { color, alpha };

class PdfWriter {
 public:
  void add_page(const Page& page, double resolution) {
    scale_ = page.raster_scale(resolution);
    // Viewers take no page of more units than this, so a larger one has larger units.
    constexpr double kLongestSide = 14400;
    const double unit = std::ceil(std::max(page.points.x, page.points.y) / kLongestSide);
    const Transform to_paper = Transform::scaling(1 / unit, 1 / unit) * page.to_paper();
    const std::string operators = concat(to_paper) + draw(page.content);
    file_.add_page(fmt::format(
        "/MediaBox[0 0 {}]{}{}/Group<</S/Transparency/I true/CS/DeviceRGB>>/Resources{}/Contents "
        "{}",
        numbers({page.points.x / unit, page.points.y / unit}, 4),
        unit > 1 ? "/UserUnit " + number(unit, 0) : "", annotations(page.links, to_paper),
        file_.resources_of(operators), reference(file_.add_stream("", operators))));
  }

  std::vector<std::byte> finish() {
    text_.embed_fonts();
    return file_.finish();
  }

 private:
  std::string draw(const Recording& recording) {
    const std::vector<const Command*> commands = recording.commands();
    const std::vector<Patch> patches = plan_patches(commands, is_expressible);
    std::vector<std::string> images;
    std::vector<Patch> holes;
    for (const Patch& patch : patches) {
      Image pixels = replayer_.rasterize(std::span(commands).first(patch.count), recording.format,
                                         patch.box, scale_);
      // What an opaque patch replaces may stay under it, and then no seam can show.
      if (!is_opaque(pixels)) holes.push_back(patch);
      images.push_back(saved(draw(Bitmap::over(std::move(pixels), patch.box))));
    }

    const Box bounds = Box::of(recording.size);
    ClippedSequence sequence;
    for (std::size_t i = 0, next_patch = 0; i < commands.size(); ++i) {
      const Command& command = *commands[i];
      if (is_replaced(command, i, patches)) {
        sequence.add({}, hidden_text(command));
      } else {
        const Clipping clipping(command, bounds);
        sequence.add(clip_around(holes, command, i, bounds) + clipping.operators,
                     draw(command, clipping.rest));
      }
      if (next_patch < patches.size() && patches[next_patch].count == i + 1) {
        sequence.add({}, images[next_patch++]);
      }
    }
    return std::move(sequence).finish();
  }

  static std::string clip_around(std::span<const Patch> holes, const Command& command,
                                 std::size_t index, const Box& bounds) {
    std::string path;
    for (const Patch& hole : holes) {
      if (hole.replaces(index) && !intersection(hole.box, command.affected).empty()) {
        path += rectangle(hole.box);
      }
    }
    return path.empty() ? path : rectangle(bounds) + path + "W* n\n";
  }

  std::string draw(const Command& command, const std::optional<Stencil>& stencil) {
    const Premultiplied* level = command.mask ? command.mask->color() : nullptr;
    std::string operators = fill(command, level != nullptr ? level->alpha() : 255);
    if (command.mask && level == nullptr) {
      operators = through(*command.mask, command.affected, operators);
    }
    if (stencil) {
      operators =
          through(Paint::of(stencil->surface, stencil->origin), command.affected, operators);
    }
    if (!describe(command.op).blends) return operators;
    const int mode = static_cast<int>(command.op) - static_cast<int>(Operator::multiply);
    return saved(state(fmt::format("/BM/{}", kBlendModes.at(mode))) + operators);
  }

  /// Draws the source inside the figure.
  std::string fill(const Command& command, std::uint8_t opacity, Use use = Use::color) {
    if (command.takes_luminance) {
      return saved(soft_mask("Luminosity", group(command.source.surface, scale_)) +
                   paint_figure(command, Color{}));
    }
    const Premultiplied* solid = command.source.color();
    if (solid == nullptr) return saved(paint(command, opacity, use)) + hidden_text(command);
    const Color color = unpremultiply(*solid);
    const auto* lettering = std::get_if<PlacedText>(&command.figure);
    const std::string operators = lettering != nullptr
                                      ? components(color) + " rg\n" + text_.show(*lettering)
                                      : paint_figure(command, color);
    const std::string faded = fade(multiply_channels(color.alpha, opacity));
    return faded.empty() ? operators : saved(faded + operators);
  }

  /// The same for a source that is more than a colour.
  std::string paint(const Command& command, std::uint8_t opacity, Use use) {
    const Paint& source = command.source;
    if (const std::optional<Gradient> gradient = Gradient::of(source.operand, command.affected)) {
      return shade(command, *gradient, opacity);
    }
    if (use == Use::alpha || source.surface.has_color()) {
      if (const std::optional<Transform> placement = source.drawing_placement(command.affected)) {
        return clip_to_figure(command) + fade(opacity) + concat(*placement) +
               invoke(group(source.surface, scale_ * placement->largest_scale()));
      }
      if (const std::optional<Transform> placement = source.tile_placement()) {
        return fade(opacity) + paint_with(tiling(source.surface, *placement), command);
      }
    }
    return clip_to_figure(command) + fade(opacity) +
           draw(bitmap_of(source, command, scale_, replayer_));
  }

  std::string shade(const Command& command, const Gradient& gradient, std::uint8_t opacity) {
    const auto everywhere = [&](const std::string& shading) {
      return concat(gradient.placement()) + file_.resource("Shading", file_.add(shading)) + " sh\n";
    };
    // A stroke cannot clip.
    const std::string colors =
        std::holds_alternative<Stroke>(command.figure)
            ? paint_with(file_.add(fmt::format("<</PatternType 2/Matrix[{}]/Shading{}>>",
                                               matrix(gradient.placement()), gradient.colors())),
                         command)
            : clip_to_figure(command) + everywhere(gradient.colors());
    if (const std::optional<std::uint8_t> alpha = gradient.uniform_alpha()) {
      return fade(multiply_channels(*alpha, opacity)) + colors;
    }
    const Object alphas = group(everywhere(gradient.alphas()), command.affected, "DeviceGray");
    return soft_mask("Luminosity", alphas) + fade(opacity) + colors;
  }

  Object tiling(const Recording& tile, const Transform& placement) {
    const std::string operators = invoke(group(tile, scale_ * placement.largest_scale()));
    return file_.add_stream(
        fmt::format("/PatternType 1/PaintType 1/TilingType 2/BBox[0 0 {0} {1}]/XStep {0}/YStep {1}"
                    "/Matrix[{2}]/Resources{3}",
                    tile.size.width, tile.size.height, matrix(placement),
                    file_.resources_of(operators)),
        operators);
  }

  /// A pattern is placed in the first coordinates of its content stream, so it gets a stream of its
  /// own.
  std::string paint_with(Object pattern, const Command& command) {
    const std::string choice =
        fmt::format("/Pattern cs/Pattern CS{0} scn{0} SCN\n", file_.resource("Pattern", pattern));
    return invoke(group(choice + paint_figure(command), command.affected));
  }

  /// Draws operators as a group, by the alpha of a mask.
  std::string through(const Paint& mask, const Box& box, const std::string& operators) {
    const std::string alpha = fill({.area = box, .affected = box, .source = mask}, 255, Use::alpha);
    return saved(soft_mask("Alpha", group(alpha, box)) + invoke(group(operators, box)));
  }

  /// Lets text be found and selected, where something else shows its glyphs.
  std::string hidden_text(const Command& command) {
    const auto* lettering = std::get_if<PlacedText>(&command.figure);
    return lettering != nullptr ? saved("3 Tr\n" + text_.show(*lettering)) : "";
  }

  std::string draw(const Bitmap& bitmap) {
    const Size size = bitmap.jpeg ? bitmap.jpeg->size : bitmap.image.size();
    std::string entries =
        fmt::format("/Subtype/Image/Width {}/Height {}/BitsPerComponent 8/Interpolate {}",
                    size.width, size.height, bitmap.is_smooth);
    if (bitmap.jpeg) {
      return concat(bitmap.jpeg_placement()) +
             invoke(file_.add_encoded(entries + "/ColorSpace" + color_space(*bitmap.jpeg),
                                      std::string(text_of(bitmap.jpeg->bytes)), "/DCTDecode"));
    }
    if (!is_opaque(bitmap.image)) {
      entries += "/SMask " + reference(file_.add_stream(entries + "/ColorSpace/DeviceGray",
                                                        alphas(bitmap.image)));
    }
    return concat(bitmap.placement) + invoke(file_.add_stream(entries + "/ColorSpace/DeviceRGB",
                                                              straight_colors(bitmap.image)));
  }

  std::string color_space(const JpegFile& jpeg) {
    if (jpeg.profile.empty()) return jpeg.is_gray ? "/DeviceGray" : "/DeviceRGB";
    const Object profile =
        file_.add_stream(jpeg.is_gray ? "/N 1" : "/N 3", std::string(text_of(jpeg.profile)));
    return "[/ICCBased " + reference(profile) + ']';
  }

  Object group(const Recording& recording, double scale) {
    const std::pair key{recording.identity(), scale};
    if (const auto known = groups_.find(key); known != groups_.end()) return known->second;
    const double outer = std::exchange(scale_, scale);
    const Object object = group(draw(recording), Box::of(recording.size));
    scale_ = outer;
    return groups_[key] = object;
  }

  Object group(const std::string& operators, const Box& box, std::string_view space = "DeviceRGB") {
    return file_.add_stream(
        fmt::format(
            "/Subtype/Form/BBox[{} {} {} {}]/Group<</S/Transparency/I true/CS/{}>>/Resources{}",
            box.left, box.top, box.right, box.bottom, space, file_.resources_of(operators)),
        operators);
  }

  std::string invoke(Object object) { return file_.resource("XObject", object) + " Do\n"; }

  std::string state(const std::string& entries) {
    return file_.resource("ExtGState", file_.add("<<" + entries + ">>")) + " gs\n";
  }
  std::string fade(std::uint8_t alpha) {
    return alpha == 255 ? "" : state(fmt::format("/ca {0}/CA {0}", fraction(alpha)));
  }
  std::string soft_mask(std::string_view kind, Object mask) {
    return state(fmt::format("/SMask<</S/{}/G {}>>", kind, reference(mask)));
  }

  PdfFile file_;
  PdfText text_{file_};
  Replayer replayer_;
  double scale_ = 1;  ///< Pixels of a raster, for each of the recording that is being drawn.
  std::map<std::pair<const void*, double>, Object> groups_;
};

}  // namespace

std::vector<std::byte> encode_pdf(std::span<const Page> pages, double resolution) {
  PdfWriter writer;
  for (const Page& page : pages) writer.add_page(page, resolution);
  return writer.finish();
}

}  // namespace trapeze::print
