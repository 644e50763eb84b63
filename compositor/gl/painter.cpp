#include "gl/painter.h"

#include "affected_area.h"
#include "cost.h"
#include "gl/buffer.h"
#include "gl/filter.h"
#include "gl/mesh.h"
#include "light.h"

#include <algorithm>

namespace trapeze::compositor::gl {
namespace {

template <typename Enum>
std::int32_t number(Enum value) {
  return static_cast<std::int32_t>(value);
}

const Texture& texture_of(const PixelBuffer& buffer) {
  if (!own(buffer).texture) throw Unsupported();
  return *own(buffer).texture;
}

bool has_color(const PixelBuffer& buffer) {
  return describe(buffer.format()).bytes_per_pixel == 4;
}

bool is_deep(const PixelBuffer* buffer) {
  return buffer != nullptr && buffer->format() == Format::a16;
}

bool uses_light(const Job& job) {
  return job.request.linear_light && has_color(job.target);
}

/// The program's part in the operator. The rarer ones are slow to compile, so they are not also
/// made for each sampler.
Variant formula_for(const Job& job) {
  const OperatorInfo& op = describe(job.request.op);
  const bool deep = is_deep(&job.target);
  const bool plain = std::max(op.source_factor, op.dest_factor) <= Factor::outside && !op.blends &&
                     !uses_light(job) && !deep;
  const bool has_bytes = has_color(job.target) || job.target.format() == Format::a8;
  // A sum is clamped before it is blended into the target, which no blend function can say.
  const bool clamps_early = op.source_factor == Factor::one && op.dest_factor == Factor::one &&
                            (job.clip.has_value() || job.request.mask_blends);
  const bool blended = plain && has_bytes && !clamps_early && job.request.mode == Mode::imprecise;
  return {
      .stage = blended ? Stage::blended : Stage::exact, .any_formula = !plain, .deep_target = deep};
}

bool is_read_in_place(const Input& input, const Variant& formula) {
  if (input.sampler <= Sampler::aligned) return true;
  return !formula.any_formula && !input.perspective && input.sampler != Sampler::averaged &&
         input.sampler != Sampler::sweep;
}

/// Whether the result depends on what the target held.
bool reads_target(const Job& job) {
  const Composite& request = job.request;
  const OperatorInfo& op = describe(request.op);
  const bool is_whole = std::holds_alternative<Everywhere>(job.geometry) && !request.mask;
  return op.dest_factor != Factor::zero || op.source_factor > Factor::one || job.clip.has_value() ||
         (request.mask_blends && !is_whole);
}

std::int32_t flags_of(const Job& job) {
  const Composite& request = job.request;
  const OperatorInfo& op = describe(request.op);
  // An alpha-only mask has no components to tell apart.
  const bool components = request.component_alpha && (!job.mask || has_color(*job.mask->pixels));
  const auto flag = [](Flag bit, bool is_set) { return is_set ? bit : 0; };
  return flag(kBounded, op.is_bounded()) | flag(kBlendMode, op.blends) |
         flag(kLinearLight, uses_light(job)) | flag(kMaskBlends, request.mask_blends) |
         flag(kComponentAlpha, components) | flag(kClip, job.clip.has_value()) |
         flag(kDeepClip, job.clip && is_deep(job.clip->pixels)) |
         flag(kAlphaTarget, !has_color(job.target)) |
         flag(kOpaqueTarget, job.target.format() == Format::xrgb32);
}

}  // namespace

void Painter::paint(const Job& job) {
  const auto trim = [](Tiling* tiling) { tiling->trim(); };
  const std::unique_ptr<Tiling, decltype(trim)> even_on_failure(&tiling_, trim);
  add_draws(job);
}

void Painter::paint(const MeshJob& job) {
  const Texture* texture = job.texture != nullptr ? &texture_of(*job.texture) : nullptr;
  batch_.set_pace(pace_for([&] { return job.work; }, job.area, job.cancellation, true));
  add_mesh(job, texture_of(job.target), texture, batch_);
}

Pace Painter::pace_for(const std::function<double()>& work, const Box& area,
                       const Cancellation* cancellation, bool makes_way) {
  // Each is tens of milliseconds. In software there is no watchdog, and with no client no
  // neighbour.
  constexpr double kHardwareSlice = 1 << 28;
  constexpr double kSoftwareSlice = 1 << 25;
  const bool is_hardware = driver_.info().hardware;
  if (!is_hardware && cancellation == nullptr) return {};

  const auto pause = [=, this](std::chrono::nanoseconds busy) {
    check(cancellation);
    if (!makes_way) return;
    Tiling own = std::exchange(tiling_, {});
    driver_.make_way(busy);
    tiling_ = std::move(own);
  };
  return {work() / area.width() / area.height(), is_hardware ? kHardwareSlice : kSoftwareSlice,
          pause};
}

void Painter::add_draws(const Job& job) {
  const Composite& request = job.request;
  const OperatorInfo& op = describe(request.op);
  Pass pass{.variant = formula_for(job), .target = &texture_of(job.target)};
  const Offset clip_origin = request.clip ? request.clip->origin : Offset{};
  const int levels = (1 << describe(job.target.format()).alpha_bits) - 1;
  Record record{.head = {.settings = {Texel{number(op.source_factor), number(op.dest_factor),
                                            number(op.op), flags_of(job)},
                                      Texel{}, Texel{0, levels, clip_origin.x, clip_origin.y}}}};

  const Box affected = job.affected_area();
  if (affected.empty()) return;
  // Another job could empty the atlas.
  const bool makes_way = !std::holds_alternative<GlyphList>(job.geometry);
  batch_.set_pace(
      pace_for([&] { return estimate(job).work; }, affected, job.cancellation, makes_way));
  cut_geometry(job, affected, pass, record.head);
  const Box area = tiling_.bounds();
  if (area.empty()) return;

  // A shader may not read the texture that it draws on.
  const auto settle = [&](const Input& input, bool in_place) {
    return in_place && input.texture != pass.target ? input : write_out(input, area, batch_);
  };
  const Input source = input_for(job, request.source, job.source, area);
  settle(source, is_read_in_place(source, pass.variant)).serve_as_source(pass, record);
  if (request.mask) {
    const Input given = input_for(job, *request.mask, job.mask, area);
    const Input mask = settle(given, given.sampler <= Sampler::aligned);
    record.head.mask = mask.head;
    pass.inputs[kMask] = mask.texture;
    if (mask.texture != nullptr) record.head.settings[0][3] |= kMaskImage;
  }
  if (job.clip) {
    const Input clip = settle(
        part_of(texture_of(*job.clip->pixels), false, Extend::none, Extend::none, -clip_origin),
        true);
    pass.inputs[kClipMask] = clip.texture;
    record.head.settings[2][2] = clip.head.origin.x;
    record.head.settings[2][3] = clip.head.origin.y;
  }

  pass.variant.mask_images = pass.inputs[kMask] != nullptr || pass.inputs[kClipMask] != nullptr;
  if (pass.variant.any_formula) pass.inputs[kLight] = &light_texture();
  if (pass.variant.stage == Stage::blended) {
    pass.source_factor = op.source_factor;
    pass.format = job.target.format();
  }
  batch_.add(pass, record, tiling_, reads_target(job));
}

void Painter::cut_geometry(const Job& job, const Box& area, Pass& pass, Head& head) {
  const Composite& request = job.request;
  const bool all_pixels = !request.is_bounded();
  // The imprecise mode counts 15 samples where the precise counts 255 or more.
  const Depth depth =
      request.mode == Mode::imprecise ? std::min(request.depth, Depth::four) : request.depth;
  const Grid grid = grid_of(depth);
  int lists = 0;

  match(
      job.geometry, [&](Everywhere) { tiling_.cover(area); },
      // The library sends none to this back end.
      [](const Outline&) { throw Unsupported(); },
      [&](const GlyphList& glyphs) {
        cut_glyphs(glyphs, area, all_pixels);
        pass.variant.glyphs = true;
        pass.inputs[kAtlas] = &atlas_->texture();
      },
      [&](const TrapezoidList& list) {
        const std::array offsets = stripe_offsets(request);
        const std::span used = has_stripes(request) ? std::span<const FixedPoint>(offsets)
                                                    : std::span(&request.geometry_offset, 1);
        tiling_.cut(list.trapezoids, used, grid, area, all_pixels);
        lists = static_cast<int>(used.size());
        if (depth == Depth::sixteen && lists == 1) head.settings[0][3] |= kDeepCoverage;
      });
  head.settings[1] = {lists, grid.x.count, grid.y.count, grid.x.bias()};
  head.settings[2][0] = 0xFFFF / grid.full();
}

void Painter::cut_glyphs(const GlyphList& glyphs, const Box& area, bool all_pixels) {
  if (!atlas_) atlas_.emplace(driver_);
  const auto place_all = [&] {
    quads_.clear();
    return std::ranges::all_of(glyphs.placed, [&](const PlacedGlyph& placed) {
      const Glyph& glyph = glyphs.glyph(placed);
      const Box box = glyphs.box_of(placed);
      if (intersection(box, area).empty()) return true;
      const std::optional<Offset> place = atlas_->place(glyph);
      if (place) quads_.push_back({box, *place});
      return place.has_value();
    });
  };
  if (!place_all()) {
    batch_.submit();
    atlas_->clear();
    if (!place_all()) throw Unsupported();
  }
  tiling_.cut(quads_, area, all_pixels);
}

Input Painter::input_for(const Job& job, const Operand& operand,
                         const std::optional<PlacedImage>& placed, const Box& area) {
  View view;
  if (placed) {
    const auto& [image, placement, filtered] = *placed;
    const auto& content = std::get<SurfaceContent>(operand.content);
    view = {&texture_of(*image), is_deep(image), placement};
    if (filtered != nullptr) {
      view = {&texture_of(*filtered->pixels), false, view.placement.from(filtered->corner)};
    } else if (!std::holds_alternative<std::monostate>(content.filter)) {
      view = apply_filter(operand, view, area, batch_);
    }
  }
  return describe_input(operand, view, area, job.request.mode);
}

const Texture& Painter::light_texture() {
  if (light_) return *light_;
  constexpr Size kSize{256, 256};
  const auto& [to_light, to_srgb] = light_tables();
  std::vector<std::array<std::uint16_t, 4>> texels(std::size_t{kSize.width} * kSize.height);
  for (std::size_t i = 0; i < to_light.size(); ++i) texels[i][0] = to_light[i];
  for (std::size_t i = 0; i < to_srgb.size(); ++i) texels[i][1] = to_srgb[i];
  light_.emplace(driver_, kSize, Texture::Kind::shorts).write_texels(Box::of(kSize), texels.data());
  return *light_;
}

}  // namespace trapeze::compositor::gl
