#include "cpu/backlog.h"

#include "affected_area.h"
#include "gradient.h"

#include <algorithm>
#include <memory>
#include <utility>

namespace trapeze::compositor::cpu {
namespace {

// A batch is a few hundred microseconds of work.
constexpr std::size_t kBatchBytes = 128 << 10;
// Its caller cannot get out of waiting for it, so a batch of huge jobs is short.
constexpr std::int64_t kBatchPixels = 1 << 27;
// Images that their owner has freed stay for at most two batches, and this many pixels in each.
constexpr std::int64_t kImagePixels = 1 << 22;
// Every strip looks at all of a job's geometry, which `WorkerPool::share` does more cheaply.
constexpr std::size_t kMostGeometryBytes = 640 << 10;
// Every strip builds a gradient's tables too.
constexpr std::size_t kMostStops = 64;

std::size_t geometry_bytes(const Job& job) {
  return match(
      job.geometry, [](Everywhere) { return std::size_t{0}; },
      [](const TrapezoidList& list) { return list.trapezoids.size_bytes(); },
      [](const Outline& outline) {
        return outline.corners.size_bytes() + outline.ends.size_bytes();
      },
      [](const GlyphList& glyphs) { return glyphs.placed.size_bytes(); });
}

std::int64_t pixels_in(Size size) {
  return std::int64_t{size.width} * size.height;
}

bool can_keep(const Job& job, const std::optional<PlacedImage>& image) {
  return !image || (job.owns_images && image->pixels != &job.target &&
                    pixels_in(image->pixels->size()) <= kImagePixels);
}

bool can_wait(const Job& job) {
  const Composite& request = job.request;
  const auto is_plain = [](const Operand& operand) {
    return stops_in(operand) <= kMostStops && !has_filter(operand);
  };
  return geometry_bytes(job) <= kMostGeometryBytes && is_plain(request.source) &&
         (!request.mask || is_plain(*request.mask)) && can_keep(job, job.source) &&
         can_keep(job, job.mask) && can_keep(job, job.clip);
}

Box rows_changed_by(const Job& job) {
  const auto* list = std::get_if<TrapezoidList>(&job.geometry);
  if (list == nullptr || list->trapezoids.empty() || job.is_narrowed) return job.area;
  std::int32_t top = list->trapezoids.front().top.raw;
  std::int32_t bottom = top;
  for (const Trapezoid& trapezoid : list->trapezoids) {
    top = std::min(top, trapezoid.top.raw);
    bottom = std::max(bottom, trapezoid.bottom.raw);
  }
  // The margins allow for the offset's fraction, and for stripes.
  const int offset = job.request.geometry_offset.y.raw >> 16;
  return intersection(job.area, {job.area.left, (top >> 16) + offset - 1, job.area.right,
                                 (bottom >> 16) + offset + 3});
}

}  // namespace

void* Backlog::JobList::allocate(std::size_t bytes) {
  constexpr std::size_t kAlignment = alignof(Entry);
  constexpr std::size_t kLargestJob =
      sizeof(Entry) + kMostGeometryBytes + 2 * kMostStops * sizeof(Stop) + 4 * kAlignment;
  const std::size_t end = (used_bytes_ + bytes + kAlignment - 1) & -kAlignment;
  return memory_.reserve(kBatchBytes + kLargestJob) + std::exchange(used_bytes_, end);
}

/// Points `items` at a copy.
template <typename Item>
void Backlog::JobList::keep(std::span<const Item>& items) {
  auto* copy = static_cast<Item*>(allocate(items.size_bytes()));
  items = {copy, std::uninitialized_copy(items.begin(), items.end(), copy)};
}

/// Returns an alias that lasts as long as the jobs.
const Raster& Backlog::JobList::keep(const Raster& image) {
  if (!images_.empty() && images_.back().row(0) == image.row(0)) return images_.back();
  if (!image.has_aliases()) pixels_ += pixels_in(image.size()) * (kBatchPixels / kImagePixels);
  return images_.emplace_back(Raster::Alias{image});
}

void Backlog::JobList::add(const Job& job) {
  const Box area = rows_changed_by(job);
  Entry& entry = *new (allocate(sizeof(Entry))) Entry(job);
  headers_.push_back({area, job.cancellation, &entry});
  area_ = hull(area_, area);
  pixels_ += pixels_in(area.size());

  const auto keep_stops = [&](auto& content) {
    if constexpr (requires { content.stops; }) keep(content.stops);
  };
  std::visit(keep_stops, entry.request.source.content);
  if (entry.request.mask) std::visit(keep_stops, entry.request.mask->content);
  match(
      entry.job.geometry, [](Everywhere) {},
      [&](TrapezoidList& list) {
        keep(list.trapezoids);
        list.extent = nullptr;
      },
      [&](Outline& outline) {
        keep(outline.corners);
        keep(outline.ends);
      },
      [&](GlyphList& glyphs) { keep(glyphs.placed); });

  for (std::optional<PlacedImage>* placed : {&entry.job.source, &entry.job.mask, &entry.job.clip}) {
    if (*placed) (*placed)->pixels = &keep(raster_of(*(*placed)->pixels));
  }
}

void Backlog::JobList::add(const Job& job, const PlainBox& box) {
  if (job.source) keep(raster_of(*job.source->pixels));
  if (headers_.empty() || headers_.back().entry != nullptr)
    headers_.push_back({{}, job.cancellation});
  Header& run = headers_.back();
  static_assert(sizeof box % alignof(Entry) == 0, "the boxes of a run must lie side by side");
  const PlainBox* const copy = new (allocate(sizeof box)) PlainBox(box);
  run.boxes = {copy - run.boxes.size(), copy + 1};
  run.area = hull(run.area, box.area);
  area_ = hull(area_, box.area);
  pixels_ += pixels_in(box.area.size());
}

bool Backlog::JobList::is_full() const {
  return used_bytes_ >= kBatchBytes || pixels_ >= kBatchPixels;
}

bool Backlog::JobList::is_worth_starting() const {
  return used_bytes_ >= kBatchBytes / 16;
}

void Backlog::JobList::clear() {
  static_assert(std::is_trivially_destructible_v<Entry>);
  headers_.clear();
  images_.clear();
  used_bytes_ = 0;
  area_ = {};
  pixels_ = 0;
}

bool Backlog::add(const Job& job, const PlainBox* box) {
  if (box != nullptr ? !can_keep(job, job.source) : !can_wait(job)) return false;
  auto& target = static_cast<Raster&>(job.target);
  if (target.backlog == nullptr) {
    if (Raster* served = nullptr; !target_.compare_exchange_strong(served, &target)) return false;
    target.backlog = this;
  }
  box != nullptr ? filling_->add(job, *box) : filling_->add(job);
  const auto is_idle = [&] {
    return pool_.has_workers() && (!batch_ || WorkerPool::is_drawn(*batch_));
  };
  if (filling_->is_full() || (filling_->is_worth_starting() && is_idle())) start_batch();
  return true;
}

void Backlog::start_batch() {
  join_batch();
  std::swap(filling_, drawing_);
  filling_->clear();
  if (!drawing_->area().empty())
    batch_ = pool_.start(drawing_->area(), [this](const Box& strip) { draw_strip(strip); });
}

void Backlog::join_batch() {
  if (const std::shared_ptr<WorkerPool::Batch> batch = std::exchange(batch_, nullptr))
    WorkerPool::join(*batch);
}

void Backlog::draw_strip(const Box& strip) const {
  for (const auto& [area, cancellation, entry, boxes] : drawing_->headers()) {
    const Box part = intersection(area, strip);
    if (part.empty()) continue;
    if (abandoned_.load(std::memory_order_relaxed)) return;
    check(cancellation);
    if (entry == nullptr) {
      draw_boxes(*target_, boxes, part);
    } else {
      draw_(entry->job, part);
    }
  }
}

void Backlog::finish() {
  const auto let_go = [](Backlog* backlog) {
    for (JobList& list : backlog->lists_) list.clear();
    backlog->abandoned_ = false;
    backlog->target_.load()->backlog = nullptr;
    backlog->target_ = nullptr;
  };
  const std::unique_ptr<Backlog, decltype(let_go)> even_on_failure(this, let_go);
  start_batch();
  join_batch();
}

void Backlog::abandon() {
  filling_->clear();
  abandoned_ = true;
  finish();
}

}  // namespace trapeze::compositor::cpu
