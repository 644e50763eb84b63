#include "gl/batch.h"

#include <epoxy/gl.h>

#include <algorithm>
#include <bit>
#include <cstddef>

namespace trapeze::compositor::gl {
namespace {

constexpr int kTapeRows = 1024;
constexpr std::size_t kTapeTexels = std::size_t{kTapeWidth} * kTapeRows;
// A request is held against this many earlier ones before it gets a draw call of its own.
constexpr std::size_t kMostCopies = 64;
// A copy of the target with more pixels than this is not kept from one batch to the next.
constexpr std::uint64_t kKeptCopyBytes = 64 << 20;

// What a fragment pays for each texel of its tile's list.
constexpr double kListTexelWork = 2;
// A slice ends after a piece, so it overshoots by less than one.
constexpr double kPiecesInSlice = 8;

/// The largest part of `whole` with at most `pixels`: whole rows, or else a part of one.
Size piece_of(Size whole, double pixels) {
  const auto within = [](double count, int most) {
    return static_cast<int>(std::clamp<double>(count, 1, most));
  };
  return {within(pixels, whole.width), within(pixels / whole.width, whole.height)};
}

const void* at_offset(std::size_t bytes) {
  return std::bit_cast<const void*>(bytes);
}

void set_blending(const Pass& pass) {
  const bool blends = pass.variant.stage == Stage::blended;
  const GLboolean color =
      !blends || describe(pass.format).bytes_per_pixel == 4 ? GL_TRUE : GL_FALSE;
  glColorMask(color, color, color, blends && pass.format == Format::xrgb32 ? GL_FALSE : GL_TRUE);
  if (!blends) return glDisable(GL_BLEND);
  constexpr std::array<GLenum, 4> kFactors{GL_ZERO, GL_ONE, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA};
  const GLenum source = kFactors.at(static_cast<std::size_t>(pass.source_factor));
  glEnable(GL_BLEND);
  glBlendFuncSeparate(source, GL_SRC1_COLOR, source, GL_SRC1_ALPHA);
}

void set_wrapping(GLuint sampler, const std::array<Extend, 2>& extend) {
  constexpr std::array<GLint, 4> kWraps{GL_CLAMP_TO_BORDER, GL_CLAMP_TO_EDGE, GL_REPEAT,
                                        GL_MIRRORED_REPEAT};
  glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, kWraps.at(static_cast<std::size_t>(extend[0])));
  glSamplerParameteri(sampler, GL_TEXTURE_WRAP_T, kWraps.at(static_cast<std::size_t>(extend[1])));
}

}  // namespace

Batch::Batch(Driver& driver)
    : driver_(driver),
      programs_(driver),
      tape_texture_(driver, {kTapeWidth, kTapeRows}, Texture::Kind::ints) {
  glGenBuffers(1, &instance_buffer_);
  glGenVertexArrays(1, &vertex_array_);
  glBindVertexArray(vertex_array_);
  for (const GLuint attribute : {0, 1}) {
    glEnableVertexAttribArray(attribute);
    glVertexAttribDivisor(attribute, 1);
  }
  glGenSamplers(1, &sampler_);
  glSamplerParameteri(sampler_, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  // Pages that are never reached cost nothing, and adding a tile cannot fail halfway through a job.
  tape_.reserve(kTapeTexels);
  instances_.reserve(kTapeTexels / Tiling::kListHeadTexels);
}

Batch::~Batch() {
  glDeleteSamplers(1, &sampler_);
  glDeleteVertexArrays(1, &vertex_array_);
  glDeleteBuffers(1, &instance_buffer_);
}

void Batch::add(const Pass& pass, const Record& record, const Tiling& tiling, bool reads_target) {
  add(pass, record, tiling.tiles(), tiling.texels(), tiling.bounds(), reads_target);
}

void Batch::add(const Pass& pass, const Record& record, const Box& area) {
  add(pass, record, std::array{Tiling::Tile{area}}, {}, area, false);
}

void Batch::add(const Pass& pass, const Record& record, std::span<const Tiling::Tile> tiles,
                std::span<const Texel> lists, const Box& bounds, bool reads_target) {
  const Program program = programs_.get(pass.variant);
  const bool needs_copy = pass.variant.stage == Stage::exact && !driver_.fetches_framebuffer();
  std::optional<std::int32_t> address;

  const auto add_piece = [&](const Box& box, std::span<const Texel> list) {
    if (tape_.size() + Head::kTexels + record.details.size() + list.size() > kTapeTexels) {
      submit();
      address.reset();
    }
    if (!address) {
      if (needs_copy) prepare_copy(pass.target->size());
      address = start(pass, program, record, needs_copy ? bounds : Box{}, reads_target);
    }
    instances_.push_back({box, *address, static_cast<std::int32_t>(tape_.size())});
    tape_.insert(tape_.end(), list.begin(), list.end());
  };

  for (const Tiling::Tile& tile : tiles) {
    const double price = pace_.work_per_pixel + kListTexelWork * static_cast<double>(tile.size);
    const Box& box = tile.box;
    // A list counts from its tile's corner, so only a tile without one can be cut.
    const Size step = tile.size == 0
                          ? piece_of(box.size(), pace_.work_per_slice / kPiecesInSlice / price)
                          : box.size();
    for (int y = box.top; y < box.bottom; y += step.height) {
      for (int x = box.left; x < box.right; x += step.width) {
        const Box piece = intersection(Box::of(step, {x, y}), box);
        add_piece(piece, lists.subspan(tile.first, tile.size));
        work_ += price * piece.width() * piece.height();
        if (work_ < pace_.work_per_slice) continue;
        end_slice();
        address.reset();
      }
    }
  }
}

void Batch::end_slice() {
  const auto started = std::chrono::steady_clock::now();
  work_ = 0;
  submit();
  driver_.finish();

  // Another thread's `flush` must not free what the rest of this job reads.
  std::vector<std::unique_ptr<Texture>> own = std::exchange(temporaries_, {});
  const std::uint64_t own_bytes = std::exchange(temporary_bytes_, 0);
  const Pace pace = pace_;
  pace.pause(std::chrono::steady_clock::now() - started);
  pace_ = pace;
  temporary_bytes_ += own_bytes;
  std::ranges::move(own, std::back_inserter(temporaries_));
}

Texture& Batch::temporary(Size size, Texture::Kind kind) {
  if (std::max(size.width, size.height) > driver_.info().largest_side) throw Unsupported();
  Texture& texture = *temporaries_.emplace_back(std::make_unique<Texture>(driver_, size, kind));
  temporary_bytes_ += texture.bytes();
  return texture;
}

void Batch::submit() {
  if (calls_.empty()) return;
  const int rows = static_cast<int>((tape_.size() + kTapeWidth - 1) / kTapeWidth);
  const int width = rows == 1 ? static_cast<int>(tape_.size()) : kTapeWidth;
  tape_.resize(static_cast<std::size_t>(rows) * width);
  tape_texture_.write_texels({0, 0, width, rows}, tape_.data());

  const std::size_t bytes = instances_.size() * sizeof(Instance);
  glBindVertexArray(vertex_array_);
  glBindBuffer(GL_ARRAY_BUFFER, instance_buffer_);
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(bytes), instances_.data(), GL_STREAM_DRAW);
  driver_.counters.bytes_uploaded += bytes;

  for (std::size_t i = 0; i < calls_.size(); ++i) {
    run(calls_[i], i + 1 < calls_.size() ? calls_[i + 1].first : instances_.size());
  }
  tape_.clear();
  instances_.clear();
  calls_.clear();
}

void Batch::flush() {
  submit();
  temporaries_.clear();
  temporary_bytes_ = 0;
  if (target_copy_ && target_copy_->bytes() > kKeptCopyBytes) target_copy_.reset();
}

void Batch::prepare_copy(Size target) {
  const Box had = target_copy_ ? Box::of(target_copy_->size()) : Box{};
  if (had.contains(Box::of(target))) return;
  target_copy_ = std::make_unique<Texture>(driver_, hull(had, Box::of(target)).size());
}

// A request that reads a copy of the target can join a call only if no earlier one in it has drawn
// there.
std::int32_t Batch::start(const Pass& pass, const Program& program, const Record& record,
                          const Box& box, bool reads_target) {
  const auto in_the_way = [&](const Footprint& other) {
    return !intersection(box, other.box).empty();
  };
  if (calls_.empty() || calls_.back().pass != pass ||
      calls_.back().footprints.size() == kMostCopies ||
      (reads_target && std::ranges::any_of(calls_.back().footprints, in_the_way))) {
    calls_.push_back({pass, program, instances_.size()});
  }
  if (!box.empty()) calls_.back().footprints.push_back({box, reads_target});

  const auto address = static_cast<std::int32_t>(tape_.size());
  const auto head = std::bit_cast<std::array<Texel, Head::kTexels>>(record.head);
  tape_.insert(tape_.end(), head.begin(), head.end());
  tape_.insert(tape_.end(), record.details.begin(), record.details.end());
  return address;
}

void Batch::run(const Call& call, std::size_t end) {
  const Pass& pass = call.pass;
  const auto [width, height] = pass.target->size();
  glBindFramebuffer(GL_FRAMEBUFFER, pass.target->names().framebuffer);
  glViewport(0, 0, width, height);
  glUseProgram(call.program.name);
  glUniform2f(call.program.target_size, static_cast<float>(width), static_cast<float>(height));
  set_blending(pass);

  std::array inputs = pass.inputs;
  inputs[kTape] = &tape_texture_;
  inputs[kTargetCopy] = target_copy_.get();
  for (GLuint unit = 0; unit < kUnits; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, inputs.at(unit) != nullptr ? inputs.at(unit)->names().texture : 0);
    glBindSampler(unit, 0);
  }
  static_assert(kTargetCopy == kUnits - 1, "It is the active unit now.");
  for (const auto& [box, is_read] : call.footprints) {
    if (!is_read) continue;
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, box.left, box.top, box.left, box.top, box.width(),
                        box.height());
  }
  glActiveTexture(GL_TEXTURE0);
  if (pass.variant.sampler == Sampler::driver) {
    set_wrapping(sampler_, pass.extend);
    glBindSampler(kSource, sampler_);
  }

  const std::size_t first = call.first * sizeof(Instance);
  glVertexAttribIPointer(0, 4, GL_INT, sizeof(Instance), at_offset(first));
  glVertexAttribIPointer(1, 2, GL_INT, sizeof(Instance),
                         at_offset(first + offsetof(Instance, record)));
  glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(end - call.first));
  ++driver_.counters.draw_calls;
}

}  // namespace trapeze::compositor::gl
