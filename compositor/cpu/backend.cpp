#include <compositor/cpu.h>

#include "affected_area.h"
#include "cpu/backlog.h"
#include "cpu/borrowed.h"
#include "cpu/boxes.h"
#include "cpu/filter.h"
#include "cpu/mesh.h"
#include "cpu/raster.h"
#include "cpu/seamless.h"
#include "cpu/stream.h"
#include "cpu/task.h"
#include "cpu/worker_pool.h"

#include <compositor/samples.h>
#include <rasterizer/vector_target.h>
#include <values/lifetime.h>

namespace trapeze::compositor {
namespace cpu {
namespace {

/// Points an input at an image of its own, if it has a filter or if drawing would change what it
/// reads. Returns that image, unless the job brought it along. `room` is for its placement.
std::unique_ptr<Raster> prepare(Input& input, const PlacedImage& placed, const Job& job,
                                const Box& area, Placement& room) {
  const auto read_from = [&](const PixelBuffer& image, Offset corner) {
    input.image = &raster_of(image);
    input.placement = &(room = placed.placement.from(corner));
  };
  const Size size = placed.pixels->size();
  std::unique_ptr<Raster> own;
  if (placed.filtered != nullptr) {
    read_from(*placed.filtered->pixels, placed.filtered->corner);
  } else if (has_filter(input.operand)) {
    const Box part = filtered_part(input.operand, size, placed.placement, area);
    own = apply_filter(input, part, job.cancellation);
    read_from(*own, part.origin());
  } else if (placed.pixels == &job.target) {
    const Box part = copied_part(input.operand, size, placed.placement, area);
    own = std::make_unique<Raster>(part.size(), job.target.format());
    own->write({}, input.image->view().part(part));
    read_from(*own, part.origin());
  }
  return own;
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

/// Draws `part` of a task's area on the thread whose workspace that is. No pixel depends on any
/// other, so the bytes are those of drawing it all at once.
void draw_part(const Task& whole, const Outline* outline, const Box& part, Workspace& workspace) {
  Task task{whole.request, whole.target, part,    whole.source,  whole.mask, whole.clip,
            whole.bounded, nullptr,      nullptr, whole.stencil, workspace};
  if (outline != nullptr) {
    constexpr int kWidest = rasterizer::OutlineRasterizer::kWidest;
    ScratchGuard guard(workspace.outline_rasterizer);
    task.outline = &workspace.outline_rasterizer;
    workspace.spans.destination = task.target.destination();
    for (int left = part.left; left < part.right; left = task.area.right) {
      task.area = {left, part.top, std::min(part.right, rasterizer::cell_floor(left) + kWidest),
                   part.bottom};
      task.outline->start(*outline, whole.request.geometry_offset, task.area);
      draw(task);
    }
    return guard.mark_clean();
  }
  if (whole.shape == nullptr) return draw(task);
  ScratchGuard guard(workspace.strip_rasterizer);
  task.shape = &workspace.strip_rasterizer;
  task.shape->start(*whole.shape, part);
  draw(task);
  guard.mark_clean();
}

// The pixels that pay for waking other threads, for a copy or a colour and for anything else.
constexpr int kLargeIfCheap = 1 << 18;
constexpr int kLarge = 1 << 15;

bool is_large(const Task& task) {
  const Input& source = task.source;
  const bool cheap =
      task.request.op <= Operator::over &&
      (source.color() != nullptr || (source.image != nullptr && source.placement->origin));
  return task.area.width() * task.area.height() >= (cheap ? kLargeIfCheap : kLarge);
}

[[gnu::always_inline]] inline void draw_pixels(const Task& task, const Job& job, WorkerPool* pool) {
  const auto* outline = std::get_if<Outline>(&job.geometry);
  if (pool == nullptr || !is_large(task))
    return outline != nullptr ? draw_part(task, outline, task.area, task.workspace) : draw(task);
  pool->share(task.area, [&](const Box& strip) {
    check(job.cancellation);
    draw_part(task, outline, strip, per_thread<Workspace>());
  });
}

[[gnu::noinline]] void draw_seamless(const Task& task, const Job& job, WorkerPool* pool) {
  auto& means = per_thread<std::vector<Mean>>();
  means.clear();
  // One colour is not worth rasterizing twice.
  const bool is_shared =
      pool != nullptr && pool->has_workers() && task.source.color() == nullptr && is_large(task);
  if (!draw_samples(task, job, is_shared, means)) {
    // Trapezoids wait until here, since `over` seldom needs their coverage.
    if (task.shape != nullptr) {
      task.shape->start(std::get<TrapezoidList>(job.geometry).trapezoids,
                        job.request.geometry_offset, job.request.depth, task.area);
    }
    draw_pixels(task, job, pool);
  }
  task.target.samples()->trim();
  const PixelRows<Premultiplied> pixels(task.target, {});
  for (const auto [place, color] : means) *pixels.at(place) = color;
  if (means.capacity() * sizeof(Mean) > kKeptBytes) renew(means);
}

/// Draws `area` of a job whose trapezoids or glyphs, if it has any, are in `shape` or `stencil`.
void draw_covered(const Job& job, const Box& area, rasterizer::Rasterizer* shape, Stencil* stencil,
                  WorkerPool* pool, Workspace& workspace) {
  static constexpr Operand kUnmoved{SurfaceContent{}};
  const Composite& request = job.request;
  Input source(request.source, job.source);
  Input mask(request.mask ? *request.mask : kUnmoved, job.mask);
  Input clip(kUnmoved, job.clip);
  std::array<std::unique_ptr<Raster>, 3> temporaries;
  if (job.source) temporaries[0] = prepare(source, *job.source, job, area, workspace.placements[0]);
  if (job.mask) temporaries[1] = prepare(mask, *job.mask, job, area, workspace.placements[1]);
  if (job.clip) temporaries[2] = prepare(clip, *job.clip, job, area, workspace.placements[2]);

  const Task task{request,
                  raster_of(job.target),
                  area,
                  source,
                  request.mask ? &mask : nullptr,
                  job.clip ? &clip : nullptr,
                  job.is_bounded,
                  nullptr,
                  shape,
                  stencil,
                  workspace};
  if (job.target.samples() != nullptr) [[unlikely]]
    return draw_seamless(task, job, pool);
  draw_pixels(task, job, pool);
}

/// Draws a part of a job's area. With no pool, all of it is drawn on this thread.
void draw(const Job& job, const Box& area, WorkerPool* pool) {
  raster_of(job.target).prefetch(area);
  Workspace& workspace = per_thread<Workspace>();
  const auto through = [&](rasterizer::Rasterizer* shape, Stencil* stencil, const Box& bounds) {
    const Box changed = job.is_bounded ? bounds : area;
    if (!changed.empty()) draw_covered(job, changed, shape, stencil, pool, workspace);
  };
  match(
      job.geometry, [&](Everywhere) { through(nullptr, nullptr, area); },
      [&](const Outline&) { through(nullptr, nullptr, area); },
      [&](const TrapezoidList& list) {
        ScratchGuard rasterizer(workspace.rasterizer);
        ScratchGuard stencil(workspace.stencil);
        const Composite& request = job.request;
        if (Stencil::is_needed(list, request) ||
            (job.target.samples() != nullptr && !job.covers_samples())) {
          workspace.stencil.draw_trapezoids(list, request, area, workspace.rasterizer);
          through(nullptr, &workspace.stencil, workspace.stencil.bounds());
        } else if (job.target.samples() != nullptr) {
          through(&workspace.rasterizer, nullptr, intersection(area, job.affected_area()));
        } else {
          workspace.rasterizer.start(list.trapezoids, request.geometry_offset, request.depth, area);
          through(&workspace.rasterizer, nullptr, workspace.rasterizer.bounds());
        }
        rasterizer.mark_clean();
        stencil.mark_clean();
      },
      [&](const GlyphList& glyphs) {
        ScratchGuard stencil(workspace.stencil);
        workspace.stencil.draw_glyphs(glyphs, area);
        through(nullptr, &workspace.stencil, workspace.stencil.bounds());
        stencil.mark_clean();
      });
}

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads)
      : pool_(threads),
        backlog_(pool_, [](const Job& job, const Box& area) { draw(job, area, nullptr); }) {}

  std::string_view name() const override { return "cpu"; }

  std::unique_ptr<PixelBuffer> create_buffer(Size size, Format format) override {
    return std::make_unique<Raster>(size, format);
  }

  std::unique_ptr<PixelBuffer> create_seamless_buffer(Size size) override {
    auto raster = std::make_unique<Raster>(size, Format::argb32);
    raster->keep_samples();
    return raster;
  }

  void write(PixelBuffer& buffer, Offset origin, const ImageView& pixels) override {
    backlog_.release(raster_of(buffer));
    static_cast<Raster&>(buffer).write(origin, pixels);
  }

  void read(const PixelBuffer& buffer, Offset origin, const MutableImageView& pixels) override {
    finish(buffer);
    raster_of(buffer).read(origin, pixels);
  }

  bool composite(const Job& job) override {
    bool borrows = raster_of(job.target).is_borrowed();
    for (const std::optional<PlacedImage>* image : {&job.source, &job.mask, &job.clip}) {
      if (!*image) continue;
      finish(*(*image)->pixels);
      borrows |= raster_of(*(*image)->pixels).is_borrowed();
    }
    if (borrows) [[unlikely]] {
      draw_borrowed(job);
      return false;
    }
    auto& target = static_cast<Raster&>(job.target);
    PlainBox box;
    const bool is_box = box.take(job);
    // Workers have no use for the count, and would lose the line of their cache that it lies in.
    if (!pool_.has_workers()) target.boxes_in_a_row = is_box ? target.boxes_in_a_row + 1 : 0;
    if (backlog_.takes(target) && backlog_.add(job, is_box ? &box : nullptr)) return true;
    backlog_.release(target);
    if (is_box && box.area.width() * box.area.height() < kLargeIfCheap) {
      draw_box(target, box);
      return false;
    }
    // Strips are also where a job can be cancelled.
    draw(job, job.area, pool_.has_workers() || job.cancellation != nullptr ? &pool_ : nullptr);
    return false;
  }

  void mirror(PixelBuffer& copy, const PixelBuffer& original, const Box& area) override {
    // Through the cache, a copy this large would push out the original.
    constexpr int kLargeCopy = 1 << 19;
    const Box box = intersection(area, copy.bounds());
    if (box.width() * box.height() < kLargeCopy || raster_of(copy).is_borrowed() ||
        raster_of(original).is_borrowed() || copy.samples() != nullptr) {
      return Backend::mirror(copy, original, box);
    }
    finish(original);
    backlog_.release(raster_of(copy));
    pool_.share(
        box, [&](const Box& strip) { stream_cells(raster_of(original), raster_of(copy), strip); });
  }

  void draw_mesh(const MeshJob& job) override {
    if (job.texture != nullptr) finish(*job.texture);
    backlog_.release(raster_of(job.target));
    std::unique_ptr<Raster> copy;
    const Raster* texture = readable(job.texture, copy);
    draw_in_parts(static_cast<Raster&>(job.target), job.area, [&](Raster& target, const Box& part) {
      draw_triangles(job, target, texture, part);
    });
  }

  void finish(const PixelBuffer& buffer) override { raster_of(buffer).finish(); }

 private:
  [[gnu::noinline]] void draw_borrowed(const Job& job) {
    backlog_.release(raster_of(job.target));
    std::array<std::unique_ptr<Raster>, 3> copies;
    const auto image = [](const std::optional<PlacedImage>& placed, std::unique_ptr<Raster>& copy) {
      return readable(placed ? placed->pixels : nullptr, copy);
    };
    const JobImages images{image(job.source, copies[0]), image(job.mask, copies[1]),
                           image(job.clip, copies[2])};
    draw_in_parts(static_cast<Raster&>(job.target), job.affected_area(),
                  [&](Raster& target, const Box& part) {
                    const Job moved(job.request, target, part, job.geometry, images);
                    if (!moved.area.empty())
                      draw(moved, moved.area, pool_.has_workers() ? &pool_ : nullptr);
                  });
  }

  WorkerPool pool_;
  Backlog backlog_;
};

}  // namespace
}  // namespace cpu

std::unique_ptr<Backend> make_cpu_backend(int threads) {
  rasterizer::vector_target();
  return std::make_unique<cpu::CpuBackend>(threads);
}

std::unique_ptr<PixelBuffer> borrow_for_cpu(const MutableImageView& pixels) {
  return std::make_unique<cpu::Raster>(pixels);
}

std::string_view vector_target() {
  return rasterizer::vector_target();
}

}  // namespace trapeze::compositor
