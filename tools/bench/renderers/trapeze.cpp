#include "renderer.h"

#include <trapeze/canvas.h>
#include <trapeze/display.h>
#include <trapeze/window.h>

namespace trapeze::bench {
namespace {

Source source_of(const Paint& paint) {
  if (const auto* color = std::get_if<Color>(&paint)) return *color;
  const auto& gradient = std::get<svg::Gradient>(paint);
  const auto* linear = std::get_if<svg::Gradient::Linear>(&gradient.geometry);
  const auto* radial = std::get_if<svg::Gradient::Radial>(&gradient.geometry);
  const Source source = linear != nullptr
                            ? Source::linear(linear->start, linear->end, *gradient.stops)
                            : Source::radial(radial->start, radial->end, *gradient.stops);
  return source.extended(gradient.extend).transformed(gradient.transform);
}

std::optional<Window> window_for(const Workload& workload, const std::shared_ptr<Device>& device) {
  if (!workload.is_presented || !std::dynamic_pointer_cast<Display>(device)) return std::nullopt;
  return Window(device, workload.surface, {.position = Offset{}});
}

class TrapezeRun final : public Run {
 public:
  TrapezeRun(const Workload& workload, std::shared_ptr<Device> device, Mode mode)
      : device_(std::move(device)),
        window_(window_for(workload, device_)),
        canvas_(window_                ? *window_
                : workload.is_seamless ? Surface::seamless(device_, workload.surface)
                                       : Surface(device_, blank(workload.surface))) {
    if (!workload.image.bytes().empty()) {
      pixels_ = workload.image.view();
      image_ = surface_.emplace(device_, workload.image);
      outline_.add_rect(
          {0, 0, 1.0 * workload.image.size().width, 1.0 * workload.image.size().height});
    }
    canvas_.set_mode(mode);
    canvas_.save();
    device_->sync();
  }

  Step step(const Clip& clip) {
    return [this, &clip] {
      reset_state();
      if (clip.path) canvas_.clip(*clip.path);
    };
  }

  Step step(const Figure& figure) {
    // A colour is set as one, which is how an application would.
    const auto with = [&](auto source) -> Step {
      return [this, &figure, source] {
        canvas_.set_transform(figure.transform);
        canvas_.set_source(source);
        if (!figure.pen) return canvas_.fill(figure.path, figure.rule);
        canvas_.set_pen(*figure.pen);
        canvas_.stroke(figure.path);
      };
    };
    const auto* color = std::get_if<Color>(&figure.paint);
    return color != nullptr ? with(*color) : with(source_of(figure.paint));
  }

  Step step(const Mesh& mesh) {
    return [this, &mesh, path = path_of(mesh)] {
      canvas_.set_source(mesh.color);
      canvas_.fill(path);
    };
  }

  Step step(const Sprite& sprite) {
    const Source source =
        sprite.blurred ? image_.convolved({3, 3}, std::vector(9, 1 / 9.0)) : image_;
    return [this, &sprite, source] {
      // The peers blur every time, so a change to the image keeps us from reusing the last blur.
      if (sprite.blurred) surface_->write(pixels_.part({0, 0, 1, 1}));
      canvas_.set_transform(sprite.transform);
      canvas_.set_source(source);
      canvas_.fill(outline_, FillRule::nonzero, sprite.opacity);
    };
  }

  Step step(const Label& label) {
    return [this, &label] {
      canvas_.set_source(label.color);
      canvas_.fill(label.text, label.origin);
    };
  }

  Image picture() override { return canvas_.target().read(); }

 private:
  void reset_state() {
    canvas_.restore();
    canvas_.save();
  }

  void finish() override {
    reset_state();
    if (window_) window_->present();
    device_->sync();
  }

  std::shared_ptr<Device> device_;
  std::optional<Window> window_;
  Canvas canvas_;
  ImageView pixels_;
  std::optional<Surface> surface_;
  Source image_;
  Path outline_;
};

}  // namespace

std::unique_ptr<Run> run_trapeze(const Workload& workload, std::shared_ptr<Device> device,
                                 Mode mode) {
  return Run::of<TrapezeRun>(workload, std::move(device), mode);
}

}  // namespace trapeze::bench
