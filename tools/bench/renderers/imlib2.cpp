// Imlib2 takes whole pixels only, and has no curves, pens, radial gradients, clips or nonzero rule.
// Its target has no alpha, which is its fastest case.

#include "renderer.h"

#include <trapeze/trigonometry.h>

#include <Imlib2.h>
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

namespace trapeze::bench {
namespace {

using Handle = std::shared_ptr<void>;

int whole(double value) {
  return static_cast<int>(std::lround(value));
}

void set_color(Color color) {
  imlib_context_set_color(color.red, color.green, color.blue, color.alpha);
}

Handle upload(const Image& image, bool has_alpha) {
  const auto [width, height] = image.size();
  Imlib_Image handle = imlib_create_image(width, height);
  imlib_context_set_image(handle);
  imlib_image_set_has_alpha(has_alpha ? 1 : 0);
  std::uint32_t* pixels = imlib_image_get_data();
  for (int i = 0; i < width * height; ++i) {
    const Color color = unpremultiply(image.pixel(i % width, i / width));
    pixels[i] = std::uint32_t{color.alpha} << 24 | color.red << 16 | color.green << 8 | color.blue;
  }
  imlib_image_put_back_data(pixels);
  return {handle, [](void* done) {
            imlib_context_set_image(done);
            imlib_free_image();
          }};
}

class Imlib2Run final : public Run {
 public:
  explicit Imlib2Run(const Workload& workload)
      : size_(workload.surface), side_(workload.image.size().width) {
    if (side_ > 0) image_ = upload(workload.image, workload.image.format() == Format::argb32);
    target_ = upload(blank(size_), false);
    imlib_context_set_anti_alias(1);
    imlib_context_set_blend(1);
  }

  static Step step(const Clip& /*clip*/) { return {}; }
  static Step step(const Mesh& /*mesh*/) { return {}; }

  Step step(const Figure& figure) {
    const auto* box = std::get_if<Box>(&figure.primitive);
    if (const auto* gradient = std::get_if<svg::Gradient>(&figure.paint)) {
      const auto* line = std::get_if<svg::Gradient::Linear>(&gradient->geometry);
      return box != nullptr && line != nullptr ? range_step(*box, *line, *gradient->stops) : Step();
    }
    const Color color = std::get<Color>(figure.paint);
    if (box != nullptr) {
      return colored(color, [box] {
        imlib_image_fill_rectangle(box->left, box->top, box->width(), box->height());
      });
    }
    if (const auto* circle = std::get_if<Circle>(&figure.primitive)) {
      return colored(color, [circle] {
        imlib_image_fill_ellipse(whole(circle->center.x - 0.5), whole(circle->center.y - 0.5),
                                 whole(circle->radius), whole(circle->radius));
      });
    }
    if (figure.pen || figure.path.points().size() != 3) return {};
    const Handle polygon(imlib_polygon_new(), imlib_polygon_free);
    for (const Point corner : figure.path.points())
      imlib_polygon_add_point(polygon.get(), whole(corner.x - 0.5), whole(corner.y - 0.5));
    return colored(color, [polygon] { imlib_image_fill_polygon(polygon.get()); });
  }

  Step step(const Sprite& sprite) {
    const Offset at = sprite.origin();
    if (sprite.transform.xy != 0) {
      const Point across = sprite.transform.map_vector({1.0 * side_, 0});
      return on_target([this, corner = sprite.transform({}), across] {
        imlib_blend_image_onto_image_at_angle(image_.get(), 0, 0, 0, side_, side_, whole(corner.x),
                                              whole(corner.y), whole(across.x), whole(across.y));
      });
    }
    const auto blend = [this, at, size = whole(side_ * sprite.transform.xx)](Imlib_Image image) {
      imlib_context_set_image(target_.get());
      imlib_blend_image_onto_image(image, 0, 0, 0, side_, side_, at.x, at.y, size, size);
    };
    if (sprite.blurred) {
      return [this, blend] {
        imlib_context_set_image(image_.get());
        Imlib_Image copy = imlib_clone_image();
        imlib_context_set_image(copy);
        imlib_image_blur(1);
        blend(copy);
        imlib_context_set_image(copy);
        imlib_free_image();
      };
    }
    if (sprite.opacity < 1 && !fade_) fade_ = make_fade(sprite.opacity);
    return [this, blend] {
      imlib_context_set_color_modifier(fade_.get());
      blend(image_.get());
      imlib_context_set_color_modifier(nullptr);
    };
  }

  Step step(const Label& label) {
    if (!font_) {
      // Its sizes are points, at 96 to the inch.
      const GlyphRun& run = label.text.runs().front();
      imlib_add_path_to_font_path(run.typeface.file().parent_path().c_str());
      const std::string name =
          fmt::format("{}/{}", run.typeface.file().stem().string(), whole(run.size * 0.75));
      Imlib_Font font = imlib_load_font(name.c_str());
      if (font == nullptr) return {};
      imlib_context_set_font(font);
      font_ = {font, [](void* done) {
                 imlib_context_set_font(done);
                 imlib_free_font();
               }};
    }
    return colored(label.color, [&label, top = whole(label.origin.y) - imlib_get_font_ascent()] {
      imlib_text_draw(whole(label.origin.x), top, label.text.utf8().c_str());
    });
  }

  Image picture() override {
    Image image(size_, Format::xrgb32);
    imlib_context_set_image(target_.get());
    std::memcpy(image.mutable_view().data, imlib_image_get_data_for_reading_only(),
                image.bytes().size());
    return image;
  }

 private:
  template <typename Draw>
  Step on_target(Draw draw) {
    return [this, draw] {
      imlib_context_set_image(target_.get());
      draw();
    };
  }

  template <typename Draw>
  Step colored(Color color, Draw draw) {
    return on_target([color, draw] {
      set_color(color);
      draw();
    });
  }

  Step range_step(const Box& box, const svg::Gradient::Linear& line,
                  const std::vector<Stop>& stops) {
    const Handle range(imlib_create_color_range(), [](void* done) {
      imlib_context_set_color_range(done);
      imlib_free_color_range();
    });
    imlib_context_set_color_range(range.get());
    double previous = 0;
    for (const Stop& stop : stops) {
      set_color(stop.color);
      imlib_add_color_to_color_range(
          whole(100 * (stop.offset - std::exchange(previous, stop.offset))));
    }
    return on_target([range, box, degrees = angle_of(line.end - line.start) + 270] {
      imlib_context_set_color_range(range.get());
      imlib_image_fill_color_range_rectangle(box.left, box.top, box.width(), box.height(), degrees);
    });
  }

  static Handle make_fade(double opacity) {
    Imlib_Color_Modifier modifier = imlib_create_color_modifier();
    std::array<std::uint8_t, 256> same{};
    std::array<std::uint8_t, 256> faded{};
    std::iota(same.begin(), same.end(), 0);
    for (const std::uint8_t alpha : same) faded[alpha] = to_channel(alpha * opacity / 255);
    imlib_context_set_color_modifier(modifier);
    imlib_set_color_modifier_tables(same.data(), same.data(), same.data(), faded.data());
    imlib_context_set_color_modifier(nullptr);
    return {modifier, [](void* done) {
              imlib_context_set_color_modifier(done);
              imlib_free_color_modifier();
            }};
  }

  Size size_;
  int side_;
  Handle image_;
  Handle target_;
  Handle fade_;
  Handle font_;
};

}  // namespace

std::unique_ptr<Run> run_imlib2(const Workload& workload) {
  if (workload.group == "scene" || workload.group == "frame") return nullptr;
  return Run::of<Imlib2Run>(workload);
}

}  // namespace trapeze::bench
