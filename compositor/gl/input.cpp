#include "gl/input.h"

#include "gradient.h"

#include <algorithm>

namespace trapeze::compositor::gl {
namespace {

void add_ramps(Input& input, std::initializer_list<Ramp> ramps) {
  input.perspective = std::ranges::any_of(ramps, &Ramp::has_perspective);
  for (Ramp ramp : ramps) {
    // A ramp that overflowed is flat even among others with perspective. This is the same one.
    if (input.perspective && !ramp.has_perspective) {
      ramp.form.origin -= 0x8000;
      ramp.divisor = {.origin = std::int64_t{1} << 32};
    }
    input.details.insert(input.details.end(), {wide_pair(ramp.form.per_x, ramp.form.per_y),
                                               wide_pair(ramp.form.origin, ramp.divisor.origin),
                                               wide_pair(ramp.divisor.per_x, ramp.divisor.per_y)});
  }
}

/// Completes a gradient whose ramps are in, as shaders/gradient.glsl reads it.
void add_colors(Input& input, Sampler sampler, std::span<const Stop> stops, Texel shape = {},
                Texel range = {}) {
  input.sampler = sampler;
  std::vector<std::int32_t> storage;
  const ColorLine line(stops, storage);
  std::vector<Texel>& details = input.details;
  details.resize(std::size_t{3} * kRampTexels);
  details.insert(details.end(), {shape, range, {line.spans(), line.first(), line.last()}});
  for (int span = 0; span < line.spans(); ++span) {
    const auto entry = [&](ColorLine::Table table) { return line.table(table)[span]; };
    details.push_back({entry(ColorLine::start), entry(ColorLine::scale)});
    details.push_back({entry(ColorLine::from_even), entry(ColorLine::from_odd),
                       entry(ColorLine::change_even), entry(ColorLine::change_odd)});
  }
}

struct Describer {
  void operator()(Premultiplied color) const { input.head.color = color.argb; }

  void operator()(const LinearGradient& gradient) const {
    add_ramps(input, {LinearOffsets(gradient, operand.to_content).ramp});
    add_colors(input, Sampler::linear, gradient.stops);
  }

  void operator()(const RadialGradient& gradient) const {
    const RadialOffsets offsets(gradient, operand.to_content, operand.extend_x);
    add_ramps(input, {offsets.middle, offsets.u, offsets.v});
    add_colors(input, Sampler::radial, gradient.stops,
               {static_cast<std::int32_t>(offsets.kind), offsets.grows ? 1 : 0},
               wide_pair(offsets.lowest, offsets.highest));
  }

  void operator()(const SweepGradient& gradient) const {
    const SweepOffsets offsets(gradient, operand.to_content);
    add_ramps(input, {offsets.u, offsets.v});
    add_colors(input, Sampler::sweep, gradient.stops, {offsets.sweep});
  }

  void operator()(const Shading& shading) const {
    const auto [blue, green, red, alpha] = ramps_of(shading, operand.to_content);
    add_ramps(input, {blue, green, red, alpha});
    input.sampler = Sampler::shading;
  }

  void operator()(const SurfaceContent& /*content*/) const {
    const auto& [u, v, quality, origin] = view.placement;
    input.texture = view.texture;
    input.head.deep = view.deep ? 1 : 0;
    input.head.size = view.texture->size();
    const bool extends = operand.extend_x != Extend::none || operand.extend_y != Extend::none;
    if (origin && (!extends || Box::of(input.head.size, *origin).contains(area))) {
      input.sampler = Sampler::aligned;
      input.head.origin = *origin;
      return;
    }
    add_ramps(input, {u, v});
    if (origin || quality == Quality::fast) {
      input.sampler = Sampler::nearest;
    } else if (quality == Quality::best) {
      input.sampler = Sampler::averaged;
    } else {
      input.sampler = mode == Mode::imprecise && !view.deep ? Sampler::driver : Sampler::bilinear;
    }
  }

  Input& input;
  const Operand& operand;
  const View& view;
  const Box& area;
  Mode mode;
};

OperandHead head_for(Extend x, Extend y) {
  return {.extend_x = static_cast<std::int32_t>(x), .extend_y = static_cast<std::int32_t>(y)};
}

}  // namespace

void Input::serve_as_source(Pass& pass, Record& record) const {
  pass.variant.sampler = sampler;
  pass.variant.perspective = perspective;
  pass.inputs[kSource] = texture;
  if (sampler == Sampler::driver) {
    pass.extend = {static_cast<Extend>(head.extend_x), static_cast<Extend>(head.extend_y)};
  }
  record.head.source = head;
  record.details = details;
}

Input describe_input(const Operand& operand, const View& view, const Box& area, Mode mode) {
  Input input{.head = head_for(operand.extend_x, operand.extend_y)};
  std::visit(Describer{input, operand, view, area, mode}, operand.content);
  return input;
}

Input write_out(const Input& input, const Box& area, Batch& batch) {
  Pass pass{.variant = {Stage::fetch}, .target = &batch.temporary(area.size())};
  Record record{.head = {.settings = {Texel{area.left, area.top}}}};
  input.serve_as_source(pass, record);
  batch.add(pass, record, Box::of(area.size()));
  return {.sampler = Sampler::aligned,
          .texture = pass.target,
          .head = {.deep = input.head.deep, .origin = area.origin(), .size = area.size()}};
}

Input part_of(const Texture& image, bool deep, Extend extend_x, Extend extend_y, Offset corner) {
  Input input{.sampler = Sampler::aligned, .texture = &image, .head = head_for(extend_x, extend_y)};
  input.head.deep = deep ? 1 : 0;
  input.head.origin = -corner;
  input.head.size = image.size();
  return input;
}

}  // namespace trapeze::compositor::gl
