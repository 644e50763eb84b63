#pragma once

#include <trapeze/operand.h>
#include <trapeze/operator.h>

#include <array>
#include <chrono>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "gl/head.h"
#include "gl/programs.h"
#include "gl/texture.h"
#include "gl/tiling.h"

namespace trapeze::compositor::gl {

/// The state of one draw call. Requests that have the same, and follow one another, share the call.
struct Pass {
  Variant variant;
  const Texture* target = nullptr;
  std::array<const Texture*, kUnits> inputs{};  ///< The batch supplies the tape and the copy.

  // For `Stage::blended`.
  Factor source_factor = Factor::one;
  Format format = Format::argb32;
  // For `Sampler::driver`.
  std::array<Extend, 2> extend{};

  friend bool operator==(const Pass&, const Pass&) = default;
};

/// A request's numbers.
struct Record {
  Head head;
  std::vector<Texel> details;
};

/// How one job's drawing is cut into slices.
struct Pace {
  double work_per_pixel = 0;  ///< In the units of `cost.h`, beside the walk of a tile's list.
  double work_per_slice = std::numeric_limits<double>::infinity();
  /// Called after each slice, with the time that it took. Others may use the batch meanwhile.
  std::function<void(std::chrono::nanoseconds)> pause;
};

/// Drawing that is written down, until something needs its result, the tape is full or it amounts
/// to a slice of work. The driver finishes each slice before it gets the next, so that no draw call
/// runs into its watchdog and no client queues minutes of work ahead of the others.
///
/// All that a draw needs is made when it is added, so a failure reaches the request that caused it.
class Batch {
 public:
  explicit Batch(Driver& driver);
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  ~Batch();

  /// For what is added from now on.
  void set_pace(Pace pace) { pace_ = std::move(pace); }

  /// The textures must stay until the next `flush`.
  void add(const Pass& pass, const Record& record, const Tiling& tiling, bool reads_target);
  void add(const Pass& pass, const Record& record, const Box& area);
  void add(const Pass& pass, const Record& record, std::span<const Tiling::Tile> tiles,
           std::span<const Texel> lists, const Box& bounds, bool reads_target);

  /// A texture that stays until `flush`. Throws `Unsupported` if it would be too large.
  Texture& temporary(Size size, Texture::Kind kind = Texture::Kind::bytes);
  std::uint64_t temporary_bytes() const { return temporary_bytes_; }

  /// Hands all to the driver. The temporaries stay.
  void submit();
  /// The same, and frees them.
  void flush();

  const std::string& complaint() const { return programs_.complaint(); }

 private:
  /// The attributes of one instance.
  struct Instance {
    Box box;
    std::int32_t record;
    std::int32_t list;
  };

  struct Footprint {
    Box box;
    bool is_read;
  };

  struct Call {
    Pass pass;
    Program program;
    std::size_t first;                  ///< Instance.
    std::vector<Footprint> footprints;  ///< Only where the target has to be copied.
  };

  void end_slice();
  void prepare_copy(Size target);
  std::int32_t start(const Pass& pass, const Program& program, const Record& record, const Box& box,
                     bool reads_target);
  void run(const Call& call, std::size_t end);

  Driver& driver_;
  Programs programs_;
  Texture tape_texture_;
  std::unique_ptr<Texture> target_copy_;  ///< For a driver whose shaders cannot read their target.
  unsigned vertex_array_ = 0;
  unsigned instance_buffer_ = 0;
  unsigned sampler_ = 0;

  std::vector<Texel> tape_;
  std::vector<Instance> instances_;
  std::vector<Call> calls_;
  std::vector<std::unique_ptr<Texture>> temporaries_;
  std::uint64_t temporary_bytes_ = 0;
  Pace pace_;
  double work_ = 0;  ///< Since the last slice.
};

}  // namespace trapeze::compositor::gl
