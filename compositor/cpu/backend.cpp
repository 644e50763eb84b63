#include <compositor/cpu.h>

#include "cpu/filter.h"
#include "cpu/raster.h"
#include "cpu/task.h"

#include <rasterizer/vector_target.h>

namespace trapeze::compositor {
namespace cpu {
namespace {

Input input_of(const Operand& operand, const Pixmap* pixmap) {
  if (pixmap == nullptr) return {operand};
  const Raster& image = raster_of(*pixmap);
  return {operand, &image,
          Placement::of(operand.to_content, std::get<SurfaceContent>(operand.content).quality),
          image.bytes_per_pixel() == 4};
}

bool has_filter(const Input& input) {
  const auto* content = std::get_if<SurfaceContent>(&input.operand.content);
  return content != nullptr && !std::holds_alternative<std::monostate>(content->filter);
}

/// The part of `area` in which an input may be other than transparent.
Box reach_of(const Input& input, const Box& area) {
  if (!input.placement.origin || has_filter(input)) return area;
  Box box = input.image->bounds().moved(*input.placement.origin);
  if (input.operand.extend_x != Extend::none) box = {area.left, box.top, area.right, box.bottom};
  if (input.operand.extend_y != Extend::none) box = {box.left, area.top, box.right, area.bottom};
  return intersection(area, box);
}

/// Points an input at an image of its own, if it has a filter or if drawing would change what it
/// reads.
std::unique_ptr<Raster> prepare(Input& input, const Pixmap& target, const Box& area) {
  if (has_filter(input)) return apply_filter(input, area);
  if (input.image != &target) return nullptr;
  Box read = input.placement.reads(area, target.bounds());
  if (std::max(input.operand.extend_x, input.operand.extend_y) >= Extend::repeat)
    read = target.bounds();
  input.placement = input.placement.from(read.origin());
  auto copy = std::make_unique<Raster>(read.size(), target.format());
  copy->write({}, input.image->view().part(read));
  input.image = copy.get();
  return copy;
}

/// The box of a job's geometry, if it is whole pixels.
std::optional<Box> whole_pixels_of(const Job& job) {
  const auto [x, y] = job.request.geometry_offset;
  if (job.trapezoids.size() != 1 || ((x.raw | y.raw) & 0xFFFF) != 0) return std::nullopt;
  const std::optional<Box> box = as_whole_pixels(job.trapezoids.front());
  return box ? std::optional(box->moved({x.raw >> 16, y.raw >> 16})) : std::nullopt;
}

class CpuBackend final : public Backend {
 public:
  std::string_view name() const override { return "cpu"; }

  std::unique_ptr<Pixmap> create_pixmap(Size size, Format format) override {
    return std::make_unique<Raster>(size, format);
  }

  void write(Pixmap& pixmap, Offset origin, const ImageView& pixels) override {
    static_cast<Raster&>(pixmap).write(origin, pixels);
  }

  void read(const Pixmap& pixmap, Offset origin, const MutableImageView& pixels) override {
    raster_of(pixmap).read(origin, pixels);
  }

  void composite(const Job& job) override;
};

void CpuBackend::composite(const Job& job) {
  const Composite& request = job.request;
  Input source = input_of(request.source, job.source);
  std::optional<Input> mask;
  if (request.mask) mask.emplace(input_of(*request.mask, job.mask));
  std::optional<Input> clip;
  if (request.clip) {
    static const Operand kUnmoved{SurfaceContent{}};
    clip.emplace(Input{kUnmoved, &raster_of(*job.clip), Placement::at(request.clip->origin)});
  }

  const bool keeps_under_transparent = describe(request.op).is_bounded();
  const bool bounded = keeps_under_transparent || request.mask_blends;
  bool shaped = !std::holds_alternative<Everywhere>(request.geometry);
  Box area = job.area;
  if (keeps_under_transparent) area = reach_of(source, area);
  if (bounded && mask) area = reach_of(*mask, area);
  if (const std::optional<Box> box = whole_pixels_of(job);
      box && bounded && request.stripes == Stripes::none) {
    area = intersection(area, *box);
    shaped = false;
  }
  if (area.empty()) return;

  thread_local Workspace workspace;
  const bool stenciled = shaped && Stencil::is_needed(job);
  if (stenciled) {
    workspace.stencil.draw(job, area, workspace.rasterizer);
    if (bounded) area = workspace.stencil.bounds();
  } else if (shaped) {
    workspace.rasterizer.start(job.trapezoids, request.geometry_offset, request.depth, area);
    if (bounded) area = workspace.rasterizer.bounds();
  }
  if (area.empty()) return;

  const auto source_copy = prepare(source, job.target, area);
  const auto mask_copy = mask ? prepare(*mask, job.target, area) : nullptr;
  const auto clip_copy = clip ? prepare(*clip, job.target, area) : nullptr;

  const Task task{request,
                  raster_of(job.target),
                  area,
                  source,
                  mask ? &*mask : nullptr,
                  clip ? &*clip : nullptr,
                  bounded,
                  shaped && !stenciled ? &workspace.rasterizer : nullptr,
                  stenciled ? &workspace.stencil : nullptr,
                  workspace};
  if (!draw_fused(task)) draw_general(task);
}

}  // namespace
}  // namespace cpu

std::unique_ptr<Backend> make_cpu_backend(int /*threads*/) {
  rasterizer::vector_target();
  return std::make_unique<cpu::CpuBackend>();
}

std::string_view vector_target() {
  return rasterizer::vector_target();
}

}  // namespace trapeze::compositor
