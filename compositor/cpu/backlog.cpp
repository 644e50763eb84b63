#include "cpu/backlog.h"

#include "affected_area.h"
#include "gradient.h"

#include <algorithm>
#include <memory>
#include <utility>

namespace trapeze::compositor::cpu {
namespace {

// A lone thread's batch stays in its cache. One that threads share holds most frames whole, since
// they wait for each other at its end.
constexpr std::size_t kLoneBatchBytes = 128 << 10;
constexpr std::size_t kSharedBatchBytes = 2 << 20;
constexpr std::size_t kNewsBytes = 8 << 10;
constexpr std::size_t kPrefetchedBytes = 512;
constexpr std::size_t kMostHeaders = 4096;
// Its caller cannot get out of waiting for it, so a batch of huge jobs is short.
constexpr std::int64_t kBatchPixels = 1 << 27;
// Images that their owner has freed stay for one batch, which holds about this many pixels of them.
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
  headers_.reserve(kMostHeaders);
  return memory_.reserve(full_bytes_ + kLargestJob) + std::exchange(used_bytes_, end);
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
  const bool starts_run = used_bytes_ == sealed_bytes_ || headers_.back().entry != nullptr;
  static_assert(sizeof box % alignof(Entry) == 0, "the boxes of a run must lie side by side");
  const PlainBox* const copy = new (allocate(sizeof box)) PlainBox(box);
  Header& run = starts_run ? headers_.emplace_back(Header{{}, job.cancellation}) : headers_.back();
  run.boxes = {copy - run.boxes.size(), copy + 1};
  run.area = hull(run.area, box.area);
  area_ = hull(area_, box.area);
  pixels_ += pixels_in(box.area.size());
}

bool Backlog::JobList::is_full() const {
  return used_bytes_ >= full_bytes_ || pixels_ >= kBatchPixels || headers_.size() == kMostHeaders;
}

bool Backlog::JobList::has_news() const {
  return used_bytes_ - sealed_bytes_ >= kNewsBytes;
}

std::size_t Backlog::JobList::seal() {
  sealed_bytes_ = used_bytes_;
  return headers_.size();
}

void Backlog::JobList::clear() {
  static_assert(std::is_trivially_destructible_v<Entry>);
  headers_.clear();
  images_.clear();
  used_bytes_ = sealed_bytes_ = 0;
  area_ = {};
  pixels_ = 0;
}

Backlog::Backlog(WorkerPool& pool, Draw draw)
    : pool_(pool), draw_(draw), jobs_(pool.has_workers() ? kSharedBatchBytes : kLoneBatchBytes) {}

bool Backlog::add(const Job& job, const PlainBox* box) {
  if (box != nullptr ? !can_keep(job, job.source) : !can_wait(job)) return false;
  auto& target = static_cast<Raster&>(job.target);
  if (target.backlog == nullptr) {
    if (Raster* served = nullptr; !target_.compare_exchange_strong(served, &target)) return false;
    target.backlog = this;
  }
  box != nullptr ? jobs_.add(job, *box) : jobs_.add(job);
  if (jobs_.is_full()) {
    draw_batch();
  } else if (pool_.has_workers() && jobs_.has_news()) {
    offer(target.bounds());
  }
  return true;
}

/// `area` holds all that the batch will draw on.
void Backlog::offer(const Box& area) {
  if (!batch_) {
    batch_ = pool_.make_batch(area, [this, headers = jobs_.headers()](
                                        const Box& strip, std::size_t first, std::size_t end) {
      draw_strip(strip, {headers + first, headers + end});
    });
  }
  pool_.offer(batch_, jobs_.seal());
}

void Backlog::draw_batch() {
  const auto empty = [](Backlog* backlog) {
    backlog->batch_ = nullptr;
    backlog->jobs_.clear();
  };
  const std::unique_ptr<Backlog, decltype(empty)> even_on_failure(this, empty);
  if (!jobs_.area().empty()) offer(jobs_.area());
  if (batch_) WorkerPool::join(*batch_);
}

void Backlog::draw_strip(const Box& strip, std::span<const Header> headers) const {
  const auto meets = [&](const Header& header) {
    return header.area.top < strip.bottom && header.area.bottom > strip.top;
  };
  for (auto next = std::ranges::find_if(headers, meets); next != headers.end();) {
    const auto& [area, cancellation, entry, boxes] = *next;
    next = std::find_if(next + 1, headers.end(), meets);
    // Another core has just written it, and the start of its geometry after it.
    if (next != headers.end() && next->entry != nullptr) {
      for (std::size_t i = 0; i < sizeof(Entry) + kPrefetchedBytes; i += 64)
        __builtin_prefetch(reinterpret_cast<const std::byte*>(next->entry) + i);
    }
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
    backlog->abandoned_ = false;
    backlog->target_.load()->backlog = nullptr;
    backlog->target_ = nullptr;
  };
  const std::unique_ptr<Backlog, decltype(let_go)> even_on_failure(this, let_go);
  draw_batch();
}

void Backlog::abandon() {
  abandoned_ = true;
  finish();
}

}  // namespace trapeze::compositor::cpu
