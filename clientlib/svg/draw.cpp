#include "budget.h"
#include "tree.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <unordered_map>

namespace trapeze::svg {
namespace {

Source gradient_source(const Gradient& gradient) {
  const auto place = [&](const Source& source) {
    return source.extended(gradient.extend).transformed(gradient.transform);
  };
  if (const auto* line = std::get_if<Gradient::Linear>(&gradient.geometry)) {
    return place(Source::linear(line->start, line->end, *gradient.stops));
  }
  const auto& circles = std::get<Gradient::Radial>(gradient.geometry);
  return place(Source::radial(circles.start, circles.end, *gradient.stops));
}

// Premultiplied channels give luminance times alpha, which is what a mask calls for.
void move_luminance_to_alpha(const Surface& layer) {
  Image image = layer.read();
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) {
      const Premultiplied pixel = image.pixel(x, y);
      const std::uint32_t luminance =
          (2125 * pixel.red() + 7154 * pixel.green() + 721 * pixel.blue() + 5000) / 10000;
      image.set_pixel(x, y, {luminance << 24});
    }
  }
  layer.write(image.view());
}

class Painter {
 public:
  explicit Painter(Canvas& canvas) : canvas_(canvas) {}

  void draw(const Node& node) {
    if (!node.ink) return;
    canvas_.save();
    try {
      draw_in_place(node, *node.ink);
    } catch (...) {
      canvas_.restore();
      throw;
    }
    canvas_.restore();
  }

 private:
  void draw_in_place(const Node& node, const Rect& ink) {
    canvas_.set_operator(Operator::over);
    canvas_.concat(node.transform);
    for (const Outline& clip : node.clips) {
      canvas_.set_edges(clip.edges);
      canvas_.clip(clip.path, clip.rule);
    }
    if (canvas_.clip_bounds().empty()) return;
    for (const Mask& mask : node.masks) narrow_clip(mask, ink);

    const auto content = [&] { std::visit([&](const auto& it) { draw(it); }, node.content); };
    const bool needs_layer = node.opacity < 1 || node.blend != Operator::over ||
                             (node.isolated && node.content_blends) ||
                             !(node.masks.empty() || paints_once(node));
    if (!needs_layer) return content();
    canvas_.set_operator(node.blend);
    fill_layer(ink, content);
    canvas_.end_group(node.opacity);
  }

  void draw(const Group& group) {
    for (const Node& child : group) draw(child);
  }

  void draw(const Shape& shape) {
    const auto stroke = [&] {
      if (!shape.stroke) return;
      canvas_.set_source(source_of(*shape.stroke));
      canvas_.set_pen(shape.pen);
      canvas_.stroke(shape.outline.path, shape.stroke->opacity);
    };
    canvas_.set_edges(shape.outline.edges);
    if (shape.stroke_first) stroke();
    if (shape.fill) {
      canvas_.set_source(source_of(*shape.fill));
      canvas_.fill(shape.outline.path, shape.outline.rule, shape.fill->opacity);
    }
    if (!shape.stroke_first) stroke();
  }

  Source source_of(const Paint& paint) {
    if (const auto* color = std::get_if<Color>(&paint.source)) return *color;
    if (const auto* gradient = std::get_if<Gradient>(&paint.source))
      return gradient_source(*gradient);
    const auto& [pixels, transform, quality] = std::get<Bitmap>(paint.source);
    const auto upload =
        uploads_.try_emplace(pixels.get(), canvas_.target().device(), *pixels).first;
    return Source(upload->second)
        .extended(Extend::pad)
        .with_quality(quality)
        .transformed(transform);
  }

  void narrow_clip(const Mask& mask, const Rect& ink) {
    fill_layer(ink, [&] { draw(mask.content); });
    const Source layer = canvas_.take_group();
    const std::optional<Surface>& pixels = layer.surface();
    if (mask.channel == Mask::Channel::luminance && pixels) move_luminance_to_alpha(*pixels);
    canvas_.clip(layer);
  }

  // Begins a group and draws in it. The group stays open, unless drawing throws.
  template <typename Content>
  void fill_layer(const Rect& ink, const Content& content) {
    if (open_layers_ == limits::kLayers) {
      throw Error(
          fmt::format("more than {} translucent, masked or blended groups lie inside one another",
                      limits::kLayers));
    }
    canvas_.begin_group(ink);
    ++open_layers_;
    try {
      content();
    } catch (...) {
      static_cast<void>(canvas_.take_group());
      throw;
    }
    --open_layers_;
  }

  Canvas& canvas_;
  std::unordered_map<const Image*, Surface> uploads_;
  int open_layers_ = 0;
};

}  // namespace

void draw(const Node& node, Canvas& canvas) {
  Painter(canvas).draw(node);
}

}  // namespace trapeze::svg
