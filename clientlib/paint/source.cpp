#include <trapeze/source.h>

#include <trapeze/error.h>

#include <values/fault.h>
#include <values/lifetime.h>

#include <array>
#include <utility>

namespace trapeze {
namespace {

void check(const Operand& operand) {
  if (const char* fault = find_fault(operand)) throw Error(fault);
}

using SharedStops = std::shared_ptr<const std::vector<Stop>>;

/// The stops of this thread's last few gradients. Those that no source holds any more are free.
struct RecentStops {
  std::array<std::shared_ptr<std::vector<Stop>>, 4> lists;
  std::size_t oldest = 0;
};

template <typename Stops>
SharedStops share(Stops stops) {
  constexpr std::size_t kFew = 16;
  if (stops.size() > kFew) return std::make_shared<const std::vector<Stop>>(std::move(stops));
  auto& [lists, oldest] = per_thread<RecentStops>();
  for (const auto& list : lists) {
    if (list.use_count() != 1) continue;
    // Counting a new owner first puts the writing after any other thread's last reading.
    std::shared_ptr<std::vector<Stop>> spare = list;
    spare->assign(stops.begin(), stops.end());
    return spare;
  }
  return lists[oldest++ % lists.size()] = std::make_shared<std::vector<Stop>>(std::move(stops));
}

}  // namespace

Source::Source(Surface surface, Point origin)
    : operand_{SurfaceContent{surface.id()}, Transform::scaling(surface.scale(), surface.scale()) *
                                                 Transform::translation(-origin.x, -origin.y)},
      surface_(std::move(surface)) {
  check(operand_);
}

template <typename Gradient>
Source Source::gradient(const Gradient& geometry, SharedStops stops) {
  Source source;
  source.stops_ = std::move(stops);
  source.operand_.content.emplace<Gradient>(geometry).stops = *source.stops_;
  source.operand_.extend_x = source.operand_.extend_y = Extend::pad;
  check(source.operand_);
  return source;
}

Source Source::linear(Point start, Point end, std::vector<Stop> stops) {
  return gradient(LinearGradient{start, end}, share(std::move(stops)));
}

Source Source::linear(Point start, Point end, std::initializer_list<Stop> stops) {
  return gradient(LinearGradient{start, end}, share(stops));
}

Source Source::radial(const Circle& start, const Circle& end, std::vector<Stop> stops) {
  return gradient(RadialGradient{start, end}, share(std::move(stops)));
}

Source Source::radial(const Circle& start, const Circle& end, std::initializer_list<Stop> stops) {
  return gradient(RadialGradient{start, end}, share(stops));
}

Source Source::radial(const Circle& circle, std::vector<Stop> stops) {
  return radial({circle.center, 0}, circle, std::move(stops));
}

Source Source::radial(const Circle& circle, std::initializer_list<Stop> stops) {
  return radial({circle.center, 0}, circle, stops);
}

Source Source::sweep(Point center, std::vector<Stop> stops, double start_degrees,
                     double sweep_degrees) {
  return gradient(SweepGradient{center, start_degrees, sweep_degrees}, share(std::move(stops)));
}

Source Source::sweep(Point center, std::initializer_list<Stop> stops, double start_degrees,
                     double sweep_degrees) {
  return gradient(SweepGradient{center, start_degrees, sweep_degrees}, share(stops));
}

Source Source::transformed(const Projection& transform) const {
  if (!transform.is_finite()) throw Error("a source's transform must be finite");
  Source moved = *this;
  moved.transform(transform);
  return moved;
}

void Source::transform(const Projection& map) {
  if (std::holds_alternative<Premultiplied>(operand_.content)) return;
  const std::optional<Projection> back = map.inverse();
  if (back) operand_.to_content = operand_.to_content * *back;
  if (!back || !operand_.to_content.is_finite()) *this = Color::transparent();
}

Source Source::extended(Extend x, Extend y) const {
  Source source = *this;
  source.operand_.extend_x = x;
  source.operand_.extend_y = y;
  return source;
}

Source Source::with_quality(Quality quality) const {
  Source source = *this;
  if (auto* image = std::get_if<SurfaceContent>(&source.operand_.content)) image->quality = quality;
  return source;
}

Source Source::filtered(const Filter& filter) const {
  Source source = *this;
  auto* image = std::get_if<SurfaceContent>(&source.operand_.content);
  if (image == nullptr) throw Error("only an image can have a kernel or a blur");
  image->filter = filter;
  check(source.operand_);
  return source;
}

Source Source::convolved(Size size, std::vector<double> weights) const {
  auto kept = std::make_shared<const std::vector<double>>(std::move(weights));
  Source source = filtered(Kernel{size, *kept});
  source.weights_ = std::move(kept);
  return source;
}

Source Source::blurred(double sigma_x, double sigma_y) const {
  return filtered(Blur{sigma_x, sigma_y});
}

}  // namespace trapeze
