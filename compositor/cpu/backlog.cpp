#include "cpu/backlog.h"

#include "gradient.h"

#include <algorithm>
#include <utility>

namespace trapeze::compositor::cpu {
namespace {

// On a smaller target, drawing a shape takes about as long as handing it over.
constexpr int kSmallestTarget = 1 << 21;
// A batch is a few hundred microseconds of work.
constexpr std::size_t kBatchJobs = 512;
constexpr std::size_t kBatchTrapezoids = 1 << 12;
// Its caller cannot get out of waiting for it, so a batch of huge jobs is short.
constexpr std::int64_t kBatchPixels = 1 << 27;
// Every strip looks at every trapezoid of a job, which `WorkerPool::share` does more cheaply.
constexpr std::size_t kMostTrapezoids = 1 << 14;
// Every strip builds a gradient's tables too. With the above, this bounds a batch's memory.
constexpr std::size_t kMostStops = 64;

bool can_wait(const Job& job) {
  const Composite& request = job.request;
  const bool is_cheap_to_copy = match(
      job.geometry, [](Everywhere) { return true; },
      [](const TrapezoidList& list) { return list.trapezoids.size() <= kMostTrapezoids; },
      [](const GlyphList&) { return false; });
  return job.target.size().width * job.target.size().height >= kSmallestTarget &&
         job.source == nullptr && job.clip == nullptr && is_cheap_to_copy &&
         stops_in(request.source) <= kMostStops &&
         (!request.mask || std::holds_alternative<Premultiplied>(request.mask->content));
}

/// What a job that can wait has to keep of its geometry.
std::span<const Trapezoid> trapezoids_of(const Job& job) {
  const auto* list = std::get_if<TrapezoidList>(&job.geometry);
  return list != nullptr ? list->trapezoids : std::span<const Trapezoid>();
}

Box rows_changed_by(const Job& job, std::span<const Trapezoid> trapezoids) {
  const Composite& request = job.request;
  if (trapezoids.empty() || !request.is_bounded()) return job.area;
  std::int32_t top = trapezoids.front().top.raw;
  std::int32_t bottom = top;
  for (const Trapezoid& trapezoid : trapezoids) {
    top = std::min(top, trapezoid.top.raw);
    bottom = std::max(bottom, trapezoid.bottom.raw);
  }
  // The margins allow for the offset's fraction, and for stripes.
  const int offset = request.geometry_offset.y.raw >> 16;
  return intersection(job.area, {job.area.left, (top >> 16) + offset - 1, job.area.right,
                                 (bottom >> 16) + offset + 3});
}

}  // namespace

bool Backlog::add(const Job& job) {
  if (!pool_.has_workers() || !can_wait(job)) return false;
  auto& target = static_cast<Raster&>(job.target);
  if (Raster* served = nullptr;
      !target_.compare_exchange_strong(served, &target) && served != &target)
    return false;
  target.backlog = this;

  if (filling_.count == filling_.entries.size()) filling_.entries.emplace_back();
  Entry& entry = filling_.entries[filling_.count];
  entry.request = job.request;
  const std::span<const Trapezoid> trapezoids = trapezoids_of(job);
  entry.geometry = job.geometry;
  entry.cancellation = job.cancellation;
  entry.area = rows_changed_by(job, trapezoids);
  entry.first_trapezoid = filling_.trapezoids.size();
  std::visit(
      [&](auto& content) {
        if constexpr (requires { content.stops; }) {
          entry.stops.assign(content.stops.begin(), content.stops.end());
          content.stops = entry.stops;
        }
      },
      entry.request.source.content);
  filling_.trapezoids.insert(filling_.trapezoids.end(), trapezoids.begin(), trapezoids.end());
  filling_.area = hull(filling_.area, entry.area);

  filling_.pixels += std::int64_t{entry.area.width()} * entry.area.height();
  if (++filling_.count == kBatchJobs || filling_.trapezoids.size() >= kBatchTrapezoids ||
      filling_.pixels >= kBatchPixels) {
    start_batch();
  }
  return true;
}

void Backlog::start_batch() {
  join_batch();
  std::swap(filling_, drawing_);
  filling_.clear();
  if (!drawing_.area.empty())
    batch_ = pool_.start(drawing_.area, [this](const Box& strip) { draw_strip(strip); });
}

void Backlog::join_batch() {
  if (const std::shared_ptr<WorkerPool::Batch> batch = std::exchange(batch_, nullptr))
    WorkerPool::join(*batch);
}

void Backlog::draw_strip(const Box& strip) const {
  for (const Entry& entry : std::span(drawing_.entries).first(drawing_.count)) {
    if (abandoned_.load(std::memory_order_relaxed)) return;
    check(entry.cancellation);
    Job job{entry.request, *target_, intersection(entry.area, strip)};
    job.geometry = entry.geometry;
    if (auto* list = std::get_if<TrapezoidList>(&job.geometry))
      *list = {
          std::span(drawing_.trapezoids).subspan(entry.first_trapezoid, list->trapezoids.size())};
    if (!job.area.empty()) draw_(job);
  }
}

void Backlog::finish() {
  const auto let_go = [](Backlog* backlog) {
    backlog->filling_.clear();
    backlog->abandoned_ = false;
    backlog->target_.load()->backlog = nullptr;
    backlog->target_ = nullptr;
  };
  const std::unique_ptr<Backlog, decltype(let_go)> even_on_failure(this, let_go);
  start_batch();
  join_batch();
}

void Backlog::abandon() {
  filling_.clear();
  abandoned_ = true;
  finish();
}

}  // namespace trapeze::compositor::cpu
