#include "cpu/boxes.h"

#include "affected_area.h"
#include "cpu/task.h"

#include <values/lifetime.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace trapeze::compositor::cpu {
namespace {

/// Lists the boxes of `some` that have rows from `top` up to `bottom`, with no branch. `list`
/// may be where `some` is.
std::span<const PlainBox* const> among_rows(std::span<const PlainBox* const> some, int top,
                                            int bottom, const PlainBox** list) {
  const PlainBox** end = list;
  for (const PlainBox* box : some) {
    *end = box;
    end += static_cast<int>(box->area.top < bottom) & static_cast<int>(box->area.bottom > top);
  }
  return {list, end};
}

/// Whether boxes have enough pixels to cover much of a strip.
bool are_dense(std::span<const PlainBox* const> boxes, const Box& strip) {
  std::int64_t pixels = 0;
  for (const PlainBox* box : boxes) {
    const Box part = intersection(box->area, strip);
    pixels += (part.width() + rasterizer::kCell) * part.height();
  }
  return 2 * pixels >= std::int64_t{strip.width()} * strip.height();
}

/// Prefetches a band in even parts, so that it arrives while the band before it is drawn.
class BandPrefetcher {
 public:
  BandPrefetcher(const Raster& target, const Box& band, std::size_t parts)
      : target_(target),
        band_(band),
        x_(band.left),
        lines_((band.width() / kCell + 1) * band.height() / static_cast<int>(parts + 1) + 1) {}

  void take_part() {
    for (int lines = std::min(lines_, kMostLines); lines > 0 && !band_.empty(); --lines) {
      __builtin_prefetch(target_.row<std::uint32_t>(band_.top) + x_, 1);
      if ((x_ += kCell) < band_.right) continue;
      x_ = band_.left;
      ++band_.top;
    }
  }

 private:
  static constexpr int kCell = rasterizer::kCell;  ///< A cache line of pixels.
  static constexpr int kMostLines = 32;

  const Raster& target_;
  Box band_;  ///< The rows that are left.
  int x_;
  int lines_;
};

}  // namespace

bool PlainBox::take(const Job& job) {
  const Composite& request = job.request;
  if (!std::holds_alternative<Everywhere>(job.geometry) || request.op != Operator::over ||
      request.mask_blends || request.linear_light || request.component_alpha || job.clip ||
      job.target.samples() != nullptr || raster_of(job.target).bytes_per_pixel() != 4) {
    return false;
  }
  area = job.area;
  opacity = 255;
  if (request.mask) {
    const auto* mask = std::get_if<Premultiplied>(&request.mask->content);
    if (mask == nullptr) return false;
    opacity = mask->alpha();
  }
  if (const auto* source = std::get_if<Premultiplied>(&request.source.content)) {
    pixels = nullptr;
    stride = 0;
    color = *source;
    is_opaque = color.alpha() == 255;
    return std::max({color.red(), color.green(), color.blue()}) <= color.alpha();
  }
  const Input input(request.source, job.source);
  if (!lies_under(input, area) || !input.has_color || input.image == &job.target ||
      has_filter(request.source)) {
    return false;
  }
  const PixelRows<const std::uint32_t> rows(input);
  pixels = rows.at(rasterizer::place_of(area.left, area.top));
  stride = static_cast<std::int32_t>(rows.stride());
  is_opaque = input.image->format() == Format::xrgb32;
  return true;
}

void draw_box(const Raster& target, const PlainBox& box) {
  target.prefetch(box.area);
  paint_plain(target, box, box.area.top, box.area.bottom);
}

void draw_boxes(const Raster& target, std::span<const PlainBox> boxes, const Box& strip) {
  // A band of this many pixels stays in the second cache while one box after another draws on it.
  constexpr int kBandPixels = 1 << 15;
  auto& room = per_thread<std::vector<const PlainBox*>>();
  if (room.size() < 2 * boxes.size()) room.resize(2 * boxes.size());
  const PlainBox** const lists = room.data();
  std::iota(lists, lists + boxes.size(), boxes.data());
  const auto in_strip = among_rows({lists, boxes.size()}, strip.top, strip.bottom, lists);
  const bool is_dense = are_dense(in_strip, strip);
  const int bands = (strip.width() * strip.height() + kBandPixels - 1) / kBandPixels;
  const int rows = (strip.height() + bands - 1) / bands;
  for (int top = strip.top; top < strip.bottom; top += rows) {
    const int bottom = std::min(top + rows, strip.bottom);
    const auto in_band = among_rows(in_strip, top, bottom, lists + boxes.size());
    const auto part = [&](std::size_t i) {
      const Box& area = in_band[i]->area;
      return Box{area.left, std::max(area.top, top), area.right, std::min(area.bottom, bottom)};
    };
    BandPrefetcher next_band(
        target, {strip.left, bottom, strip.right, std::min(bottom + rows, strip.bottom)},
        in_band.size());
    for (std::size_t i = 0; i < in_band.size(); ++i) {
      if (is_dense) {
        next_band.take_part();
      } else if (i + 1 < in_band.size()) {
        target.prefetch(part(i + 1));
      }
      paint_plain(target, *in_band[i], part(i).top, part(i).bottom);
    }
  }
}

}  // namespace trapeze::compositor::cpu
