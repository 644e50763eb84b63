#pragma once

#include <trapeze/api.h>
#include <trapeze/source.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>

namespace trapeze {

/// What to draw with, apart from any device: a `Source` that can be made once and used everywhere.
///
/// It is immutable, cheap to copy, and safe to use from several threads at once. Its pixels, if it
/// has any, are made on first use and uploaded once to each device. A device frees them when it
/// goes itself, or at its first drawing after the last copy of the texture has gone.
class TRAPEZE_API Texture {
 public:
  /// A colour or a gradient. Throws an `Error` for a source that reads a surface.
  explicit Texture(const Source& source);
  /// A pixel for each unit, with the top left corner at the origin. Transparent beyond its edges.
  explicit Texture(Image image);

  /// The same from `make`, which is called on first use. If that throws, so does the use.
  static Texture made_by(std::function<Image()> make);
  /// A file that `read_image` takes.
  static Texture file(const std::filesystem::path& path);
  /// A tile that repeats, with the colour that `color_at` gives the centre of each of its pixels.
  static Texture function(Size tile, std::function<Color(Point)> color_at);

  // Patterns, all of which repeat. Lengths are whole units from 1 to 1024, or an `Error`.

  /// Squares, with `first` in the top left corner.
  static Texture checks(int side, Color first, Color second);
  /// Upright bands.
  static Texture bands(int width, Color first, Color second);
  /// One in the middle of each square of `spacing`.
  static Texture dots(int spacing, double radius, Color dot, Color ground);
  /// Each course is shifted by half a brick. `brick` includes one joint on each axis.
  static Texture bricks(Size brick, int joint, Color face, Color mortar);
  /// Clouds from `low` to `high`, whose largest features are about `grain` across, at most 256.
  static Texture noise(int grain, Color low, Color high, std::uint32_t seed = 0);

  /// As on `Source`. The result shares this one's pixels.
  [[nodiscard]] Texture transformed(const Projection& transform) const;
  [[nodiscard]] Texture extended(Extend extend) const { return extended(extend, extend); }
  [[nodiscard]] Texture extended(Extend x, Extend y) const;
  [[nodiscard]] Texture with_quality(Quality quality) const;

  /// What `Canvas::set_source` makes of it. The source keeps the texture and the device alive.
  Source on(const std::shared_ptr<Device>& device) const;

 private:
  class TRAPEZE_LOCAL Pixels;

  TRAPEZE_LOCAL Texture(Source source, std::shared_ptr<Pixels> pixels);

  Source source_;  // With pixels, it names no surface.
  std::shared_ptr<Pixels> pixels_;
};

}  // namespace trapeze
