// Blend2D, on one thread. It has no dashes, no clip by a path and no convolution.

#include "blend2d_objects.h"
#include "renderer.h"

#include <array>

namespace trapeze::bench {
namespace {

BLMatrix2D matrix_of(const Transform& t) {
  return {t.xx, t.yx, t.xy, t.yy, t.x0, t.y0};
}

using bench::style_of;

BLGradient style_of(const svg::Gradient& gradient) {
  constexpr std::array kExtends{BL_EXTEND_MODE_PAD, BL_EXTEND_MODE_PAD, BL_EXTEND_MODE_REPEAT,
                                BL_EXTEND_MODE_REFLECT};
  const BLExtendMode extend = kExtends[static_cast<int>(gradient.extend)];
  BLGradient style;
  if (const auto* line = std::get_if<svg::Gradient::Linear>(&gradient.geometry)) {
    style = BLGradient(
        BLLinearGradientValues(line->start.x, line->start.y, line->end.x, line->end.y), extend);
  } else {
    const auto& [start, end] = std::get<svg::Gradient::Radial>(gradient.geometry);
    style = BLGradient(BLRadialGradientValues(end.center.x, end.center.y, start.center.x,
                                              start.center.y, end.radius, start.radius),
                       extend);
  }
  for (const Stop& stop : *gradient.stops) style.add_stop(stop.offset, style_of(stop.color));
  style.set_transform(matrix_of(gradient.transform));
  return style;
}

class Blend2dRun final : public Run {
 public:
  explicit Blend2dRun(const Workload& workload)
      : target_(upload(blank(workload.surface))),
        context_(target_, context_options()),
        transforms_(workload.group == "scene") {
    if (!workload.image.bytes().empty()) image_ = upload(workload.image);
  }

  static Step step(const Clip& /*clip*/) { return {}; }

  Step step(const Figure& figure) {
    if (figure.pen && !figure.pen->dashes.empty()) return {};
    return std::visit([&](const auto& paint) { return step(figure, style_of(paint)); },
                      figure.paint);
  }

  Step step(const Mesh& mesh) {
    return [this, path = convert(path_of(mesh)), style = style_of(mesh.color)] {
      context_.fill_path(path, style);
    };
  }

  Step step(const Sprite& sprite) {
    if (sprite.blurred) return {};
    if (sprite.only_moves()) {
      context_.set_global_alpha(sprite.opacity);
      return [this, at = BLPointI(sprite.origin().x, sprite.origin().y)] {
        context_.blit_image(at, image_);
      };
    }
    return [this, matrix = matrix_of(sprite.transform)] {
      context_.set_transform(matrix);
      context_.blit_image(BLPointI(0, 0), image_);
    };
  }

  Step step(const Label& label) {
    if (!font_.is_valid()) {
      const GlyphRun& run = label.text.runs().front();
      BLFontFace face;
      if (face.create_from_file(run.typeface.file().c_str()) != BL_SUCCESS) return {};
      font_.create_from_face(face, static_cast<float>(run.size));
      glyphs_.set_utf8_text(label.text.utf8().c_str());
      font_.shape(glyphs_);
    }
    return [this, origin = BLPoint(label.origin.x, label.origin.y), style = style_of(label.color)] {
      context_.fill_glyph_run(origin, font_, glyphs_.glyph_run(), style);
    };
  }

  Image picture() override { return download(target_); }

 private:
  template <typename Style>
  Step step(const Figure& figure, const Style& style) {
    if (const auto* box = std::get_if<Box>(&figure.primitive)) {
      return [this, rect = BLRectI(box->left, box->top, box->width(), box->height()), style] {
        context_.fill_rect(rect, style);
      };
    }
    const BLMatrix2D matrix = matrix_of(figure.transform);
    if (figure.pen) {
      return [this, matrix, path = convert(figure.path), options = options_of(*figure.pen), style] {
        if (transforms_) context_.set_transform(matrix);
        context_.set_stroke_options(options);
        context_.stroke_path(path, style);
      };
    }
    const BLFillRule rule =
        figure.rule == FillRule::evenodd ? BL_FILL_RULE_EVEN_ODD : BL_FILL_RULE_NON_ZERO;
    return [this, matrix, path = convert(figure.path), rule, style] {
      if (transforms_) {
        context_.set_transform(matrix);
        context_.set_fill_rule(rule);
      }
      context_.fill_path(path, style);
    };
  }

  void finish() override { context_.flush(BL_CONTEXT_FLUSH_SYNC); }

  BLImage target_;
  BLContext context_;
  bool transforms_;  ///< Whether figures have transforms and rules of their own.
  BLImage image_;
  BLFont font_;
  BLGlyphBuffer glyphs_;
};

}  // namespace

std::unique_ptr<Run> run_blend2d(const Workload& workload) {
  return Run::of<Blend2dRun>(workload);
}

}  // namespace trapeze::bench
