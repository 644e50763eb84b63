#include <compositor/context.h>

#include "cost.h"

#include <compositor/samples.h>
#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <fmt/core.h>

#include <values/fault.h>
#include <atomic>
#include <cmath>
#include <cstring>
#include <utility>

namespace trapeze::compositor {
namespace {

template <ErrorKind kKind = ErrorKind::bad_argument, typename... Arguments>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(std::string_view field,
                                                   fmt::format_string<Arguments...> cause,
                                                   Arguments&&... arguments) {
  throw Error(kKind, fmt::format("{}: {}", field,
                                 fmt::format(cause, std::forward<Arguments>(arguments)...)));
}

constexpr Operator kLastOperator = Operator::hsl_luminosity;

template <typename Enum>
std::uint32_t number(Enum value) {
  return static_cast<std::uint32_t>(value);
}

template <typename Enum>
void check_enum(Enum value, Enum last, std::string_view field, std::string_view what) {
  if (value > last)
    refuse(field, "{} {} is unknown; the last is {}", what, number(value), number(last));
}

void check_offset(Offset offset, std::string_view field) {
  if (std::min(offset.x, offset.y) < -limits::kOffset ||
      std::max(offset.x, offset.y) > limits::kOffset) {
    refuse(field, "({}, {}) is past the limit of {} pixels", offset.x, offset.y, limits::kOffset);
  }
}

template <typename Byte>
void check_transfer(const PixelBuffer& buffer, Offset origin, const BasicImageView<Byte>& pixels) {
  if (pixels.format != buffer.format()) {
    refuse("format", "the pixels must be {}, as the surface is", describe(buffer.format()).name);
  }
  check_offset(origin, "origin");
  if (pixels.size.width < 0 || pixels.size.width > limits::kSurfaceSide || pixels.size.height < 0 ||
      pixels.size.height > limits::kSurfaceSide ||
      !buffer.bounds().contains(Box::of(pixels.size, origin))) {
    refuse("area", "{}x{} at ({}, {}) is not inside the surface's {}x{}", pixels.size.width,
           pixels.size.height, origin.x, origin.y, buffer.size().width, buffer.size().height);
  }
  if (pixels.stride < pixels.row_bytes()) {
    refuse("stride", "{} is less than a row's {} bytes", pixels.stride, pixels.row_bytes());
  }
}

void check_trapezoid_count(std::size_t count) {
  if (count > limits::kTrapezoids) {
    refuse<ErrorKind::quota>("trapezoids", "{} are past the limit of {}", count,
                             limits::kTrapezoids);
  }
}

JobGeometry check_outline(const Composite& request, const Outline& outline) {
  if (request.depth != Depth::eight || request.stripes != Stripes::none)
    refuse("outline", "its depth must be eight, with no stripes");
  return outline;
}

void check_work(double work, const Budget& budget) {
  if (const auto quota = static_cast<double>(budget.work); work > quota) {
    refuse<ErrorKind::quota>("work",
                             "{:.0f} million units exceed the request's work quota of {} million",
                             std::ceil(work / 1e6), quota / 1e6);
  }
}

void check_lists(const Mesh& mesh) {
  if (mesh.indices.size() % 3 != 0)
    refuse("indices", "{} are not a multiple of 3", mesh.indices.size());
  for (const std::uint32_t index : mesh.indices) {
    if (index >= mesh.vertices.size()) refuse("indices", "there is no vertex {}", index);
  }
  const auto reaches = [](std::int32_t a, std::int32_t b, std::int32_t limit) {
    return std::min(a, b) < -limit || std::max(a, b) > limit;
  };
  for (const FixedVertex& vertex : mesh.vertices) {
    if (reaches(vertex.x, vertex.y, Mesh::kReach) ||
        reaches(vertex.u, vertex.v, Mesh::kTextureReach)) {
      refuse("vertices", "the limits are {} pixels and {} texels from 0", Mesh::kReach / Mesh::kOne,
             Mesh::kTextureReach / Mesh::kOne);
    }
  }
}

/// Memory that a seamless surface may keep, so none of it is free.
void check_growth(double bytes, const Budget& budget) {
  if (bytes == 0) return;
  if (bytes > static_cast<double>(budget.scratch_bytes)) {
    refuse<ErrorKind::quota>(
        "memory", "{:.0f} bytes for samples exceed the {} left of the client's memory quota", bytes,
        budget.scratch_bytes);
  }
  if (budget.pool != nullptr) budget.pool->reserve(static_cast<std::uint64_t>(bytes));
}

[[gnu::noinline]] void check_cost(const Job& job, const Budget& budget) {
  Cost cost = estimate(job);
  // An outline may cost more than its trapezoids. Held to the quota by itself, it never makes the
  // rest of a request too dear.
  if (const auto* outline = std::get_if<Outline>(&job.geometry))
    cost.work = std::max(cost.work, outline_work(*outline, job.request.geometry_offset, job.area));
  if (job.target.samples() != nullptr) {
    // The geometry is rasterized twice: for the samples, and for the pixels.
    const Cost more = seamless_cost(job, budget);
    check_work(2 * cost.work + more.work, budget);
    return check_growth(cost.scratch_bytes + more.scratch_bytes, budget);
  }
  check_work(cost.work, budget);
  if (cost.scratch_bytes > static_cast<double>(std::max(budget.scratch_bytes, kFreeScratchBytes))) {
    refuse<ErrorKind::quota>(
        "memory", "{:.0f} temporary bytes exceed the {} left of the client's memory quota",
        cost.scratch_bytes, budget.scratch_bytes);
  }
  if (budget.pool != nullptr && cost.scratch_bytes > ScratchPool::kSmallBytes) {
    budget.pool->reserve(static_cast<std::uint64_t>(cost.scratch_bytes));
  }
}

}  // namespace

void Context::create_surface(SurfaceId id, Size size, Format format) {
  check_enum(format, kFormats.back().format, "format", "format");
  check_new(id, size);
  add_surface(id, backend_.create_buffer(size, format));
}

void Context::create_seamless_surface(SurfaceId id, Size size) {
  check_new(id, size);
  add_surface(id, backend_.create_seamless_buffer(size));
}

void Context::check_new(SurfaceId id, Size size) const {
  if (id == SurfaceId::none) refuse("surface", "0 names no surface");
  if (surfaces_.contains(id)) refuse("surface", "surface {} already exists", number(id));
  check_size(size);
}

void Context::add_surface(SurfaceId id, std::unique_ptr<PixelBuffer> pixels) {
  bytes_ += bytes_in(*surfaces_.emplace(id, std::move(pixels)).first->second);
}

void Context::replace_pixels(SurfaceId id, std::unique_ptr<PixelBuffer> pixels) {
  lend(id);
  recent_.fill({});
  surfaces_[id] = std::move(pixels);
}

void Context::destroy_surface(SurfaceId id) {
  bytes_ -= bytes_in(buffer(id));
  filters_.forget_surface(id);
  recent_.fill({});
  surfaces_.erase(id);
}

void Context::resize_surface(SurfaceId id, Size size) {
  const PixelBuffer& old = buffer(id);
  check_size(size);
  auto resized = old.samples() != nullptr ? backend_.create_seamless_buffer(size)
                                          : backend_.create_buffer(size, old.format());
  blit(backend_, *resized, old.bounds(), Operator::src, old, {});
  bytes_ += bytes_in(*resized) - bytes_in(old);
  filters_.note_change(id);
  recent_.fill({});
  surfaces_[id] = std::move(resized);
}

Format Context::check_image(SurfaceId id, Offset origin, Size size) {
  const PixelBuffer& surface = buffer(id);
  check_size(size);
  const Size room = surface.size();
  if (origin.x < 0 || origin.y < 0 || origin.x > room.width - size.width ||
      origin.y > room.height - size.height) {
    refuse("pixels", "{}x{} at {}, {} do not lie inside the surface's {}x{}", size.width,
           size.height, origin.x, origin.y, room.width, room.height);
  }
  return surface.format();
}

void Context::write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) {
  PixelBuffer& surface = buffer(id);
  check_transfer(surface, origin, pixels);
  filters_.note_change(id);
  if (!Box::of(pixels.size).empty()) backend_.write(surface, origin, pixels);
  if (Samples* samples = surface.samples())
    change_samples(*samples, [&] { samples->clear(Box::of(pixels.size, origin)); });
}

void Context::write_samples(SurfaceId id, std::span<const SampleWrite> writes) {
  PixelBuffer& surface = buffer(id);
  Samples* const samples = surface.samples();
  if (samples == nullptr) refuse("surface", "it is not seamless");
  for (const SampleWrite& write : writes) {
    if (write.x >= surface.size().width || write.y >= surface.size().height)
      refuse("samples", "pixel ({}, {}) is not inside the surface", write.x, write.y);
  }
  check_growth(static_cast<double>(writes.size()) * Samples::bytes_for(SampleSet::kSamples),
               budget_);
  filters_.note_change(id);
  change_samples(*samples, [&] {
    Samples::Classes room;
    Image pixel({1, 1});
    for (const auto& [x, y, color, which] : writes) {
      backend_.read(surface, {x, y}, pixel.mutable_view());
      pixel.set_pixel(0, 0,
                      samples->update(
                          samples->index_of(x, y), pixel.pixel(0, 0), which & SampleSet::all(),
                          [to = color](Premultiplied) { return to; }, room));
      backend_.write(surface, {x, y}, pixel.view());
    }
  });
}

void Context::change_samples(const Samples& samples, const std::function<void()>& change) {
  const auto count = [this, before = samples.bytes()](const Samples* after) {
    bytes_ += after->bytes() - before;
  };
  const std::unique_ptr<const Samples, decltype(count)> even_on_failure(&samples, count);
  change();
}

void Context::read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) {
  const PixelBuffer& surface = buffer(id);
  check_transfer(surface, origin, pixels);
  if (!Box::of(pixels.size).empty()) backend_.read(surface, origin, pixels);
}

void Context::extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) {
  if (id == ShapeId::none) refuse("shape", "0 names no shape");
  const auto found = shapes_.find(id);
  check_trapezoid_count(trapezoids.size() +
                        (found == shapes_.end() ? 0 : found->second.trapezoids.size()));
  StoredShape& stored = shapes_[id];
  stored.trapezoids.insert(stored.trapezoids.end(), trapezoids.begin(), trapezoids.end());
  stored.extent.add(trapezoids);
  bytes_ += trapezoids.size_bytes();
}

void Context::destroy_shape(ShapeId id) {
  bytes_ -= std::span(shape(id, "shape").trapezoids).size_bytes();
  shapes_.erase(id);
}

void Context::truncate_shape(ShapeId id, std::size_t count) {
  StoredShape& stored = shapes_.at(id);
  bytes_ -= (stored.trapezoids.size() - count) * sizeof(Trapezoid);
  stored.trapezoids.resize(count);
  stored.trapezoids.shrink_to_fit();
  stored.extent = {};
  stored.extent.add(stored.trapezoids);
}

void Context::write_glyph(GlyphId id, const ImageView& coverage) {
  if (number(id) >= limits::kGlyphs) refuse("glyph", "ids lie below {}", limits::kGlyphs);
  if (coverage.format != Format::a8 && coverage.format != Format::argb32) {
    refuse("format", "a glyph is a8 or argb32");
  }
  const auto [width, height] = coverage.size;
  if (std::min(width, height) < 1 || std::max(width, height) > limits::kGlyphSide) {
    refuse("size", "{}x{}: each side of a glyph must be from 1 to {}", width, height,
           limits::kGlyphSide);
  }
  set_aside_unfinished();
  if (glyphs_.size() <= number(id)) glyphs_.resize(number(id) + 1);
  Glyph& glyph = glyphs_[number(id)];
  const std::size_t stride = Glyph::stride_for(coverage);
  const std::size_t total = glyph_bytes_ - glyph.bytes.size() + stride * height;
  if (total > limits::kGlyphBytes)
    refuse<ErrorKind::quota>("glyph", "all glyphs may hold {} bytes", limits::kGlyphBytes);

  static std::atomic<std::uint64_t> glyphs_written = 0;
  glyph = {coverage.size, coverage.format == Format::argb32, static_cast<std::uint32_t>(stride),
           std::vector<std::uint8_t>(stride * height), ++glyphs_written};
  for (int y = 0; y < height; ++y)
    std::memcpy(&glyph.bytes[y * stride], coverage.row(y), coverage.row_bytes());
  glyph_bytes_ = total;
}

void Context::destroy_glyph(GlyphId id) {
  check_glyph(id, "glyph");
  set_aside_unfinished();
  glyph_bytes_ -= std::exchange(glyphs_[number(id)], {}).bytes.size();
}

[[gnu::always_inline]] inline Job Context::plan(const Composite& request, const Outline* outline) {
  PixelBuffer& target = buffer(request.target, "target");
  check_enum(request.op, kLastOperator, "op", "operator");
  check_enum(request.depth, Depth::sixteen, "depth", "depth");
  check_enum(request.mode, Mode::imprecise, "mode", "mode");
  check_enum(request.stripes, Stripes::vertical_bgr, "stripes", "order");
  JobImages images;
  images.source = check_operand(request.source, "source");
  if (request.mask) images.mask = check_operand(*request.mask, "mask");
  const JobGeometry geometry =
      outline != nullptr ? check_outline(request, *outline) : check_geometry(request);
  if (request.clip) {
    images.clip = &buffer(request.clip->surface, "clip");
    check_offset(request.clip->origin, "clip");
  }
  return {request, target, request.area, geometry, images};
}

void Context::composite(const Composite& request, const Outline* outline, Box* damage) {
  Job job = plan(request, outline);
  if (job.area.empty()) return;
  job.cancellation = cancellation_;
  job.owns_images = true;
  const bool needs_price = !is_surely_within(job, budget_);
  if (needs_price || damage != nullptr) job.narrow_to_trapezoids();
  if (needs_price) check_cost(job, budget_);
  if (job.area.empty()) return;
  if (damage != nullptr) *damage = job.area;
  filters_.note_change(request.target);
  if (job.source || job.mask) filters_.supply(job, budget_);
  if (job.target.samples() != nullptr) [[unlikely]]
    return composite_seamless(job);
  if (backend_.composite(job)) note_unfinished(request.target);
}

void Context::composite_seamless(const Job& job) {
  change_samples(*job.target.samples(), [&] { backend_.composite(job); });
}

Box Context::draw_mesh(const Mesh& mesh) {
  const auto with_color = [&](SurfaceId id, std::string_view field) -> PixelBuffer& {
    PixelBuffer& surface = buffer(id, field);
    if (describe(surface.format()).bytes_per_pixel != 4)
      refuse(field, "it must be argb32 or xrgb32");
    return surface;
  };
  PixelBuffer& target = with_color(mesh.target, "target");
  const PixelBuffer* texture =
      mesh.texture != SurfaceId::none ? &with_color(mesh.texture, "texture") : nullptr;
  if (target.samples() != nullptr) refuse("target", "it may not be seamless");
  if (texture == &target) refuse("texture", "it may not be the target");
  check_enum(mesh.quality, Quality::best, "quality", "quality");
  check_lists(mesh);
  const auto [area, work] = measure(mesh, intersection(mesh.area, target.bounds()));
  check_work(work, budget_);
  if (area.empty()) return {};
  filters_.note_change(mesh.target);
  backend_.draw_mesh({mesh, target, texture, area, work, cancellation_});
  note_unfinished(mesh.target);
  return area;
}

void Context::note_unfinished(SurfaceId id) {
  if (unfinished_ == id) return;
  set_aside_unfinished();
  unfinished_ = id;
}

Box Context::affected_area(const Composite& request) {
  return plan(request, nullptr).affected_area();
}

void Context::set_aside_unfinished() {
  const auto found = surfaces_.find(unfinished_);
  if (found != surfaces_.end()) backend_.set_aside(*found->second);
}

void Context::finish() {
  const auto found = surfaces_.find(std::exchange(unfinished_, SurfaceId::none));
  if (found != surfaces_.end()) backend_.finish(*found->second);
}

[[gnu::always_inline]] inline const PixelBuffer* Context::check_operand(const Operand& operand,
                                                                        std::string_view field) {
  return std::holds_alternative<Premultiplied>(operand.content) ? nullptr
                                                                : check_pattern(operand, field);
}

const PixelBuffer* Context::check_pattern(const Operand& operand, std::string_view field) {
  check_enum(operand.extend_x, Extend::reflect, field, "extend");
  check_enum(operand.extend_y, Extend::reflect, field, "extend");
  if (const char* fault = find_fault(operand)) refuse(field, "{}", fault);
  const auto* content = std::get_if<SurfaceContent>(&operand.content);
  if (content == nullptr) return nullptr;
  check_enum(content->quality, Quality::best, field, "quality");
  return &buffer(content->surface, field);
}

JobGeometry Context::check_geometry(const Composite& request) const {
  return match(
      request.geometry, [](Everywhere) -> JobGeometry { return Everywhere{}; },
      [](std::span<const Trapezoid> trapezoids) -> JobGeometry {
        check_trapezoid_count(trapezoids.size());
        return TrapezoidList{trapezoids};
      },
      [&](ShapeId id) -> JobGeometry {
        const StoredShape& stored = shape(id, "geometry");
        return TrapezoidList{stored.trapezoids, &stored.extent};
      },
      [&](std::span<const PlacedGlyph> run) -> JobGeometry {
        if (run.empty()) return TrapezoidList{};
        if (run.size() > limits::kGlyphs)
          refuse<ErrorKind::quota>("glyphs", "{} are past the limit of {}", run.size(),
                                   limits::kGlyphs);
        const auto [x, y] = request.geometry_offset;
        GlyphList glyphs{run, glyphs_, {x.raw >> 16, y.raw >> 16}};
        for (const PlacedGlyph& placed : run) {
          check_glyph(placed.id, "glyphs");
          check_offset(placed.origin, "glyphs");
          glyphs.ink = hull(glyphs.ink, glyphs.box_of(placed));
          glyphs.has_components |= glyphs.glyph(placed).has_components;
        }
        return glyphs;
      });
}

void Context::check_glyph(GlyphId id, std::string_view field) const {
  if (number(id) >= glyphs_.size() || glyphs_[number(id)].bytes.empty()) {
    refuse(field, "there is no glyph {}", number(id));
  }
}

const Context::StoredShape& Context::shape(ShapeId id, std::string_view field) const {
  const auto found = shapes_.find(id);
  if (found == shapes_.end()) refuse(field, "there is no shape {}", number(id));
  return found->second;
}

std::size_t Context::bytes_in(const PixelBuffer& surface) const {
  return backend_.bytes_for(surface.size(), surface.format()) +
         (surface.samples() != nullptr ? surface.samples()->bytes() : 0);
}

PixelBuffer& Context::lend(SurfaceId id) {
  PixelBuffer& surface = buffer(id);
  filters_.distrust(id);
  return surface;
}

PixelBuffer& Context::look_up(SurfaceId id, std::string_view field) {
  const auto found = surfaces_.find(id);
  if (found == surfaces_.end()) refuse(field, "there is no surface {}", number(id));
  recent_[number(id) % recent_.size()] = {id, found->second.get()};
  return *found->second;
}

}  // namespace trapeze::compositor
