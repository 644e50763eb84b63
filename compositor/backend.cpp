#include <compositor/backend.h>

namespace trapeze::compositor {

void fill(Backend& backend, PixelBuffer& target, const Box& area, Premultiplied color) {
  const Composite request{.op = Operator::src, .source = {color}};
  const Job job{request, target, intersection(area, target.bounds())};
  if (!job.area.empty() && backend.composite(job)) backend.set_aside(target);
}

void blit(Backend& backend, PixelBuffer& target, const Box& area, Operator op,
          const PixelBuffer& source, Offset origin) {
  const Composite request{
      .op = op, .source = {SurfaceContent{}, Transform::translation(-origin.x, -origin.y)}};
  const Box overlap = intersection(source.bounds().moved(origin), target.bounds());
  const Job job{request, target, intersection(area, overlap), &source};
  if (!job.area.empty()) backend.composite(job);
}

}  // namespace trapeze::compositor
