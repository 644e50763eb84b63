#include <compositor/filter_cache.h>

#include "affected_area.h"
#include "cost.h"

#include <trapeze/limits.h>

#include <algorithm>

namespace trapeze::compositor {

void FilterCache::supply(Job& job, const Budget& budget) {
  const Composite& request = job.request;
  if (job.source) job.source->filtered = find(job, request.source, *job.source, budget);
  if (request.mask && job.mask) job.mask->filtered = find(job, *request.mask, *job.mask, budget);
}

const FilteredImage* FilterCache::find(const Job& job, const Operand& operand,
                                       const PlacedImage& placed, const Budget& budget) {
  const PixelBuffer* image = placed.pixels;
  if (image == &job.target) return nullptr;
  const auto& [surface, quality, filter] = std::get<SurfaceContent>(operand.content);
  if (std::holds_alternative<std::monostate>(filter) || distrusted_.contains(surface))
    return nullptr;
  Entry& entry = entry_for(operand);
  if (entry.image.pixels) return &entry.image;

  const Size size = image->size();
  const Box whole = whole_filtered_image(operand, size);
  const Cost cost = filter_cost(filter, size, whole.size());
  if (entry.spent < cost.work) {
    if (const Box area = job.affected_area(); !area.empty()) {
      const Box part = filtered_part(operand, size, placed.placement, area);
      entry.spent += filter_cost(filter, size, part.size()).work;
    }
    return nullptr;
  }

  constexpr std::uint64_t kBytes = 512 << 20;
  const std::uint64_t bytes = backend_.bytes_for(whole.size(), Format::argb32);
  std::uint64_t held = bytes;
  for (const Entry& other : entries_) held += other.bytes;
  if (held > (budget.scratch_bytes == Budget::kUnlimited ? kBytes : kBytesUnderQuota) ||
      std::max(whole.width(), whole.height()) > limits::kSurfaceSide ||
      cost.work > static_cast<double>(budget.work) ||
      cost.scratch_bytes > static_cast<double>(budget.scratch_bytes)) {
    return nullptr;
  }
  entry.image = filter_whole(operand, *image, whole, job.cancellation);
  entry.bytes = bytes;
  return &entry.image;
}

FilterCache::Entry& FilterCache::entry_for(const Operand& operand) {
  const auto& content = std::get<SurfaceContent>(operand.content);
  Key key{content.surface, operand.extend_x, operand.extend_y};
  if (const auto* kernel = std::get_if<Kernel>(&content.filter)) {
    key.kernel = kernel->size;
    key.numbers.assign(kernel->weights.begin(), kernel->weights.end());
  } else {
    const auto [sigma_x, sigma_y] = std::get<Blur>(content.filter);
    key.numbers = {sigma_x, sigma_y};
  }

  if (const auto found = std::ranges::find(entries_, key, &Entry::key); found != entries_.end()) {
    entries_.splice(entries_.begin(), entries_, found);
    return entries_.front();
  }
  constexpr std::size_t kEntries = 8;
  if (entries_.size() == kEntries) entries_.pop_back();
  return entries_.emplace_front(Entry{std::move(key)});
}

FilteredImage FilterCache::filter_whole(const Operand& operand, const PixelBuffer& image,
                                        const Box& whole, const Cancellation* cancellation) {
  std::unique_ptr<PixelBuffer> pixels = backend_.create_buffer(whole.size(), Format::argb32);
  Composite copy{.op = Operator::src, .area = pixels->bounds(), .source = operand};
  copy.source.to_content = Transform::translation(whole.left, whole.top);
  Job job(copy, *pixels, copy.area, {}, {&image});
  job.cancellation = cancellation;
  if (backend_.composite(job)) backend_.finish(*pixels);
  return {std::move(pixels), whole.origin()};
}

void FilterCache::distrust(SurfaceId id) {
  drop(id);
  distrusted_.insert(id);
}

void FilterCache::forget_surface(SurfaceId id) {
  drop(id);
  distrusted_.erase(id);
}

void FilterCache::drop(SurfaceId id) {
  entries_.remove_if([id](const Entry& entry) { return entry.key.surface == id; });
}

}  // namespace trapeze::compositor
