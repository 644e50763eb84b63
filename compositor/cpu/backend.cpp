#include <compositor/cpu.h>

#include "affected_area.h"
#include "cpu/backlog.h"
#include "cpu/filter.h"
#include "cpu/raster.h"
#include "cpu/task.h"
#include "cpu/worker_pool.h"

#include <rasterizer/vector_target.h>
#include <values/lifetime.h>

namespace trapeze::compositor {
namespace cpu {
namespace {

bool has_filter(const Input& input) {
  const auto* content = std::get_if<SurfaceContent>(&input.operand.content);
  return content != nullptr && !std::holds_alternative<std::monostate>(content->filter);
}

/// The part of `area` in which an input may be other than transparent.
Box visible_area(const Input& input, const Box& area) {
  if (input.image == nullptr) return area;
  return visible_part(input.operand, input.image->size(), *input.placement, area);
}

/// Points an input at an image of its own, if it has a filter or if drawing would change what it
/// reads.
std::unique_ptr<Raster> prepare(Input& input, const Job& job, const Box& area) {
  const PixelBuffer& target = job.target;
  if (input.image == nullptr) return nullptr;
  if (has_filter(input)) return apply_filter(input, area, job.cancellation);
  if (input.image != &target) return nullptr;
  const Box read = copied_part(input.operand, target.size(), *input.placement, area);
  *input.placement = input.placement->from(read.origin());
  auto copy = std::make_unique<Raster>(read.size(), target.format());
  copy->write({}, input.image->view().part(read));
  input.image = copy.get();
  return copy;
}

template <typename Part>
[[gnu::cold, gnu::noinline]] void renew(Part& part) {
  part = Part();
}

/// The use of a part of a workspace for one task. The thread's next may be another client's, so the
/// part is made anew if it has grown large, or if a failure may have left coverage in it.
template <typename Part>
class ScratchGuard {
 public:
  explicit ScratchGuard(Part& part) : part_(part) {}
  ScratchGuard(const ScratchGuard&) = delete;
  ScratchGuard& operator=(const ScratchGuard&) = delete;
  ~ScratchGuard() {
    if (!clean_ || part_.held_bytes() > kKeptBytes) renew(part_);
  }

  void mark_clean() { clean_ = true; }

 private:
  Part& part_;
  bool clean_ = false;
};

void draw(const Task& task) {
  if (!draw_fused(task)) draw_general(task);
}

/// No pixel depends on any other row, so the bytes are those of drawing it all at once.
void draw_strip(const Task& whole, const Box& strip) {
  Workspace& workspace = per_thread<Workspace>();
  ScratchGuard guard(workspace.strip_rasterizer);
  if (whole.shape != nullptr) workspace.strip_rasterizer.start(*whole.shape, strip);
  draw({whole.request, whole.target, strip, whole.source, whole.mask, whole.clip, whole.bounded,
        whole.shape != nullptr ? &workspace.strip_rasterizer : nullptr, whole.stencil, workspace});
  guard.mark_clean();
}

/// Whether a task has enough work to pay for waking other threads.
bool is_large(const Task& task) {
  const Input& source = task.source;
  const bool cheap =
      task.request.op <= Operator::over &&
      (source.color() != nullptr || (source.image != nullptr && source.placement->origin));
  return task.area.width() * task.area.height() >= (cheap ? 1 << 18 : 1 << 15);
}

void draw(const Job& job, WorkerPool* pool, Workspace& workspace) {
  const Composite& request = job.request;
  Input source(request.source, job.source, workspace.placements[0], job.filtered_source);
  std::optional<Input> mask;
  if (request.mask)
    mask.emplace(*request.mask, job.mask, workspace.placements[1], job.filtered_mask);
  std::optional<Input> clip;
  if (request.clip) {
    static const Operand kUnmoved{SurfaceContent{}};
    *clip.emplace(kUnmoved, job.clip, workspace.placements[2]).placement =
        Placement::at(request.clip->origin);
  }

  const bool keeps_under_transparent = describe(request.op).is_bounded();
  const bool bounded = request.is_bounded();
  Box area = job.area;
  if (keeps_under_transparent) area = visible_area(source, area);
  if (bounded && mask) area = visible_area(*mask, area);
  if (area.empty()) return;

  rasterizer::Rasterizer* shape = nullptr;
  Stencil* stencil = nullptr;
  match(
      job.geometry, [](Everywhere) {},
      [&](const TrapezoidList& list) {
        if (Stencil::is_needed(list, request)) {
          stencil = &workspace.stencil;
          stencil->draw_trapezoids(list, request, area, workspace.rasterizer);
        } else {
          shape = &workspace.rasterizer;
          shape->start(list.trapezoids, request.geometry_offset, request.depth, area);
        }
      },
      [&](const GlyphList& glyphs) {
        stencil = &workspace.stencil;
        stencil->draw_glyphs(glyphs, area);
      });
  if (bounded && shape != nullptr) area = shape->bounds();
  if (bounded && stencil != nullptr) area = stencil->bounds();
  if (area.empty()) return;

  const auto source_copy = prepare(source, job, area);
  const auto mask_copy = mask ? prepare(*mask, job, area) : nullptr;
  const auto clip_copy = clip ? prepare(*clip, job, area) : nullptr;

  const Task task{request,
                  raster_of(job.target),
                  area,
                  source,
                  mask ? &*mask : nullptr,
                  clip ? &*clip : nullptr,
                  bounded,
                  shape,
                  stencil,
                  workspace};
  if (pool == nullptr || !is_large(task)) return draw(task);
  pool->share(area, [&](const Box& strip) {
    check(job.cancellation);
    draw_strip(task, strip);
  });
}

/// With no pool, all of it is drawn on this thread.
void draw(const Job& job, WorkerPool* pool) {
  Workspace& workspace = per_thread<Workspace>();
  ScratchGuard rasterizer(workspace.rasterizer);
  ScratchGuard stencil(workspace.stencil);
  draw(job, pool, workspace);
  rasterizer.mark_clean();
  stencil.mark_clean();
}

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads)
      : pool_(threads), backlog_(pool_, [](const Job& job) { draw(job, nullptr); }) {}

  std::string_view name() const override { return "cpu"; }

  std::unique_ptr<PixelBuffer> create_buffer(Size size, Format format) override {
    return std::make_unique<Raster>(size, format);
  }

  void write(PixelBuffer& buffer, Offset origin, const ImageView& pixels) override {
    finish(buffer);
    static_cast<Raster&>(buffer).write(origin, pixels);
  }

  void read(const PixelBuffer& buffer, Offset origin, const MutableImageView& pixels) override {
    finish(buffer);
    raster_of(buffer).read(origin, pixels);
  }

  bool composite(const Job& job) override {
    if (backlog_.add(job)) return true;
    for (const PixelBuffer* buffer :
         std::array<const PixelBuffer*, 4>{&job.target, job.source, job.mask, job.clip}) {
      if (buffer != nullptr && raster_of(*buffer).backlog != nullptr) finish(*buffer);
    }
    // Strips are also where a job can be cancelled.
    draw(job, pool_.has_workers() || job.cancellation != nullptr ? &pool_ : nullptr);
    return false;
  }

  void finish(const PixelBuffer& buffer) override { raster_of(buffer).finish(); }

 private:
  WorkerPool pool_;
  Backlog backlog_;
};

}  // namespace
}  // namespace cpu

std::unique_ptr<Backend> make_cpu_backend(int threads) {
  rasterizer::vector_target();
  return std::make_unique<cpu::CpuBackend>(threads);
}

std::string_view vector_target() {
  return rasterizer::vector_target();
}

}  // namespace trapeze::compositor
