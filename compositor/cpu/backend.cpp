#include <compositor/cpu.h>

#include "cpu/raster.h"
#include "cpu/task.h"

#include <rasterizer/vector_target.h>

namespace trapeze::compositor {
namespace cpu {
namespace {

constexpr std::int64_t kUnitSlope = std::int64_t{1} << 32;

Placement place(const Transform& to_content, Quality quality) {
  // A filter measures from pixels' centres, and rounds its weights to 1/256.
  const double shift = quality == Quality::fast ? 0 : 0x1p-9 - 0.5;
  Placement placement{Ramp::of({{1, 0}, shift}, to_content), Ramp::of({{0, 1}, shift}, to_content),
                      quality};
  const Ramp& u = placement.u;
  const Ramp& v = placement.v;
  const bool translates =
      u.per_x == kUnitSlope && u.per_y == 0 && v.per_x == 0 && v.per_y == kUnitSlope;
  const bool whole = quality == Quality::fast || ((u.at(0, 0) | v.at(0, 0)) & 0xFF00) == 0;
  if (translates && whole) {
    placement.origin = {-static_cast<int>(u.at(0, 0) >> 16), -static_cast<int>(v.at(0, 0) >> 16)};
  }
  return placement;
}

Input input_of(const Operand& operand, const Pixmap* pixmap) {
  if (pixmap == nullptr) return {operand};
  return {operand, &raster_of(*pixmap),
          place(operand.to_content, std::get<SurfaceContent>(operand.content).quality)};
}

/// The part of `area` in which an input may be other than transparent.
Box reach_of(const Input& input, const Box& area) {
  if (!input.placement.origin) return area;
  Box box = input.image->bounds().moved(*input.placement.origin);
  if (input.operand.extend_x != Extend::none) box = {area.left, box.top, area.right, box.bottom};
  if (input.operand.extend_y != Extend::none) box = {box.left, area.top, box.right, area.bottom};
  return intersection(area, box);
}

/// Points an input that reads the target at a copy, so that drawing cannot change what it reads.
std::unique_ptr<Raster> detach(Input& input, const Pixmap& target, const Box& area) {
  if (input.image != &target) return nullptr;
  // A scroll reads one box. Anything else may read anywhere.
  Box read = target.bounds();
  if (auto& origin = input.placement.origin; origin && read.contains(area.moved(-*origin))) {
    read = area.moved(-*origin);
    origin = area.origin();
  }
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
    clip.emplace(Input{kUnmoved, &raster_of(*job.clip), {.origin = request.clip->origin}});
  }

  const bool keeps_under_transparent = describe(request.op).is_bounded();
  const bool bounded = keeps_under_transparent || request.mask_blends;
  bool shaped = !std::holds_alternative<Everywhere>(request.geometry);
  Box area = job.area;
  if (keeps_under_transparent) area = reach_of(source, area);
  if (bounded && mask) area = reach_of(*mask, area);
  if (const std::optional<Box> box = whole_pixels_of(job); box && bounded) {
    area = intersection(area, *box);
    shaped = false;
  }
  if (area.empty()) return;

  thread_local Workspace workspace;
  if (shaped) {
    workspace.rasterizer.start(job.trapezoids, request.geometry_offset, request.depth, area);
    if (bounded) area = workspace.rasterizer.bounds();
    if (area.empty()) return;
  }

  const auto source_copy = detach(source, job.target, area);
  const auto mask_copy = mask ? detach(*mask, job.target, area) : nullptr;
  const auto clip_copy = clip ? detach(*clip, job.target, area) : nullptr;

  const Task task{request,
                  raster_of(job.target),
                  area,
                  source,
                  mask ? &*mask : nullptr,
                  clip ? &*clip : nullptr,
                  bounded,
                  shaped ? &workspace.rasterizer : nullptr,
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
