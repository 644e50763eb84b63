#pragma once

#include <compare>
#include <cstdint>
#include <map>

#include "gl/driver.h"

namespace trapeze::compositor::gl {

/// What a draw does. Each has its `.frag` file in shaders/.
enum class Stage : std::uint8_t {
  exact,
  blended,
  fetch,
  convolve,
  mesh,
  blur_start,
  blur_blocks,
  blur_box,
  blur_end,
};

/// How a draw reads its source.
enum class Sampler : std::uint8_t {
  color,
  aligned,  ///< An image, pixel for pixel and not extended.
  nearest,
  bilinear,
  averaged,
  driver,  ///< Bilinear, as the driver sees fit.
  linear,
  radial,
  sweep,
  shading,
};

/// The texture units. A blur reads its values and block sums from the mask's and the clip's.
enum Unit : std::uint8_t { kSource, kMask, kClipMask, kTape, kAtlas, kLight, kTargetCopy, kUnits };

/// A blur's window is summed in blocks of this many values, which still fit 16 bits.
inline constexpr int kBlurBlock = 16;

/// All that a program has compiled into it. The rest of a request is on the tape, so that unlike
/// requests can share a draw call and few programs are needed.
struct Variant {
  Stage stage = Stage::exact;
  Sampler sampler = Sampler::color;
  bool perspective = false;
  bool glyphs = false;
  bool mask_images = false;  ///< The mask may be an image, and there may be a clip.
  bool any_formula = false;  ///< Beyond plain factors: quotients, blend modes and linear light.
  bool deep_target = false;

  friend auto operator<=>(const Variant&, const Variant&) = default;
};

struct Program {
  unsigned name = 0;
  int target_size = -1;  ///< The place of that uniform.
};

/// Compiles each program when it is first needed, and keeps it.
class Programs {
 public:
  explicit Programs(Driver& driver) : driver_(driver) {}
  Programs(const Programs&) = delete;
  Programs& operator=(const Programs&) = delete;
  ~Programs();

  /// Throws `Unsupported` if the driver cannot compile it.
  const Program& get(const Variant& variant);
  /// What the driver said of the last that it could not.
  const std::string& complaint() const { return complaint_; }

 private:
  Program link(const Variant& variant);

  Driver& driver_;
  std::map<Variant, Program> programs_;
  std::string complaint_;
};

}  // namespace trapeze::compositor::gl
