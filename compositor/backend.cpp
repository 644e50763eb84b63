#include <compositor/backend.h>

#include <trapeze/error.h>

namespace trapeze::compositor {

std::unique_ptr<PixelBuffer> Backend::create_seamless_buffer(Size /*size*/) {
  throw Error(ErrorKind::unsupported, "seamless: this back end keeps no samples");
}

void Backend::mirror(PixelBuffer& copy, const PixelBuffer& original, const Box& area) {
  blit(*this, copy, area, Operator::src, original, {});
}

void draw(Backend& backend, const Job& job) {
  if (!job.area.empty() && backend.composite(job)) backend.set_aside(job.target);
}

void fill(Backend& backend, PixelBuffer& target, const Box& area, Premultiplied color) {
  const Composite request{.op = Operator::src, .source = {color}};
  draw(backend, {request, target, area});
}

void blit(Backend& backend, PixelBuffer& target, const Box& area, Operator op,
          const PixelBuffer& source, Offset origin) {
  const Composite request{
      .op = op, .source = {SurfaceContent{}, Transform::translation(-origin.x, -origin.y)}};
  const Box overlap = intersection(area, source.bounds().moved(origin));
  draw(backend, {request, target, overlap, {}, {.source = &source}});
}

}  // namespace trapeze::compositor
