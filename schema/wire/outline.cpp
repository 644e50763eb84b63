#include <wire/outline.h>

#include <trapeze/limits.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "enumerator.h"
#include "flat_list.h"

namespace trapeze::wire {
namespace {

/// In place of a count of steps. The low and the high half of the difference follow.
constexpr std::int16_t kInFull = std::numeric_limits<std::int16_t>::min();

/// From 126 up to 252 units, in 16.16, so that a remainder fits a byte.
std::uint32_t step_for(double zoom) {
  constexpr int kFractionBits = 52;
  const std::uint64_t fraction = std::bit_cast<std::uint64_t>(zoom) << (64 - kFractionBits);
  return 126 * Fixed::kOne + static_cast<std::uint32_t>((fraction >> 32) * 126 >> 16);
}

/// Modulo 2^32, as all differences are.
std::uint32_t length_of(std::int64_t steps, std::uint32_t step) {
  return static_cast<std::uint32_t>(steps * step >> Fixed::kFractionBits);
}

[[noreturn]] void refuse_outline(std::string_view cause) {
  throw Error(fmt::format("outline: {}", cause));
}

void check_weight(const Outline& outline) {
  if (outline.heavy_contours > outline.ends.size()) refuse_outline("heavy exceeds its contours");
  if (outline.rule != FillRule::nonzero) refuse_outline("heavy contours need the nonzero rule");
  if (outline.weight() > Outline::kMostWeight) {
    throw Error(ErrorKind::quota,
                fmt::format("outline: its corners, by their weights, are past the limit of {}",
                            Outline::kMostWeight));
  }
}

/// Gives their defaults to the sides of the area that cut nothing off. Unlike those of a clip that
/// moves with a drawing, these stay the same from frame to frame.
void omit_idle_sides(const Outline& outline, const Composite& request,
                     protocol::Composite::Area::Builder area) {
  if (!request.is_bounded()) return;
  constexpr Box kAll = Box::of({limits::kSurfaceSide, limits::kSurfaceSide});
  const Box pixels = outline.pixels(request.geometry_offset, kAll);
  if (request.area.left <= pixels.left) area.setLeft(kAll.left);
  if (request.area.top <= pixels.top) area.setTop(kAll.top);
  if (request.area.right >= pixels.right) area.setRight(kAll.right);
  if (request.area.bottom >= pixels.bottom) area.setBottom(kAll.bottom);
}

/// How much of a translation to move from the corners to the offset: all of it, unless one of those
/// could then overflow. A pan then changes each request in the same way, which compresses better.
std::int32_t share_of(double translation, Fixed min, Fixed max, Fixed offset) {
  constexpr int kNear = 1 << 13;
  const bool is_near = std::abs(translation) < kNear &&
                       std::min(min, offset) > Fixed::whole(-kNear) &&
                       std::max(max, offset) < Fixed::whole(kNear);
  return is_near ? static_cast<std::int32_t>(translation * 256) * 256 : 0;
}

void encode_contours(const Outline& outline, protocol::Outline::Builder out) {
  auto contours = out.initContours(static_cast<unsigned>(outline.ends.size()));
  for (unsigned i = 0, start = 0; i < outline.ends.size(); start = outline.ends[i++])
    contours.set(i, static_cast<std::uint16_t>(outline.ends[i] - start));
}

/// Sets an outline's bounds from its corners.
void measure(Outline& outline) {
  // Two corners at a time fill a vector.
  using Pair = std::array<std::int32_t, 4>;
  const std::span<const FixedPoint> corners = outline.corners;
  const auto [x, y] = corners.back();
  Pair min{x.raw, y.raw, x.raw, y.raw};
  Pair max = min;
  for (std::size_t i = 0; i + 1 < corners.size(); i += 2) {
    Pair pair;
    std::memcpy(pair.data(), &corners[i], sizeof pair);
    for (std::size_t k = 0; k < pair.size(); ++k) {
      min[k] = std::min(min[k], pair[k]);
      max[k] = std::max(max[k], pair[k]);
    }
  }
  outline.min = {{std::min(min[0], min[2])}, {std::min(min[1], min[3])}};
  outline.max = {{std::max(max[0], max[2])}, {std::max(max[1], max[3])}};
}

}  // namespace

void encode_plainly(const Outline& outline, protocol::Outline::Builder out) {
  out.setRule(static_cast<protocol::FillRule>(outline.rule));
  out.setHeavy(static_cast<std::uint16_t>(outline.heavy_contours));
  if (outline.ends.size() > 1) encode_contours(outline, out);
  copy_flat(outline.corners, out.initCorners(2 * static_cast<unsigned>(outline.corners.size())));
}

void OutlineEncoder::encode(const Outline& outline, const Transform& from_path,
                            const Composite& request, protocol::Composite::Builder out) {
  omit_idle_sides(outline, request, out.getArea());
  auto geometry = out.initOutline();
  encode(outline, std::sqrt(std::abs(from_path.determinant())), geometry);
  const auto [x, y] = request.geometry_offset;
  const std::int32_t across = share_of(from_path.x0, outline.min.x, outline.max.x, x);
  const std::int32_t down = share_of(from_path.y0, outline.min.y, outline.max.y, y);
  geometry.setStartX(geometry.getStartX() - across);
  geometry.setStartY(geometry.getStartY() - down);
  out.setOffsetX(x.raw + across);
  out.setOffsetY(y.raw + down);
}

void OutlineEncoder::encode(const Outline& outline, double zoom, protocol::Outline::Builder out) {
  const std::uint32_t step = step_for(zoom);
  FixedPoint from = outline.corners.front();
  out.setRule(static_cast<protocol::FillRule>(outline.rule));
  out.setStartX(from.x.raw);
  out.setStartY(from.y.raw);
  out.setStep(step);
  out.setHeavy(static_cast<std::uint16_t>(outline.heavy_contours));
  encode_contours(outline, out);

  const std::size_t differences = 2 * (outline.corners.size() - 1);
  if (coarse_.size() < 3 * differences) coarse_.resize(3 * differences);
  std::int16_t* coarse = coarse_.data();
  kj::byte* fine = out.initFine(static_cast<unsigned>(differences)).begin();
  const std::int64_t reciprocal = (std::int64_t{1} << 54) / step;
  const auto put = [&](Fixed before, Fixed after) {
    const std::uint32_t difference = static_cast<std::uint32_t>(after.raw) - before.raw;
    const std::int64_t steps =
        (static_cast<std::int32_t>(difference) * reciprocal + (std::int64_t{1} << 37)) >> 38;
    if (std::abs(steps) < -kInFull) {
      *coarse++ = static_cast<std::int16_t>(steps);
      *fine = static_cast<kj::byte>(difference - length_of(steps, step));
    } else {
      *coarse++ = kInFull;
      *coarse++ = static_cast<std::int16_t>(difference);
      *coarse++ = static_cast<std::int16_t>(difference >> 16);
    }
    ++fine;
  };
  for (const FixedPoint to : outline.corners.subspan(1)) {
    put(from.x, to.x);
    put(from.y, to.y);
    from = to;
  }
  const std::span<const std::int16_t> used(coarse_.data(), coarse);
  copy_flat(used, out.initCoarse(static_cast<unsigned>(used.size())));
}

const Outline& OutlineDecoder::decode(const protocol::Outline::Reader& in) {
  const FillRule rule = narrow<FillRule>(in.getRule(), "rule");
  if (rule > FillRule::evenodd) refuse_outline("its fill rule is unknown");
  std::span<const FixedPoint> corners = view_flat<FixedPoint>(in.getCorners(), "corners");
  ends_.clear();
  std::size_t count = 0;
  const auto add_contour = [&](std::size_t length) {
    if (length == 0) refuse_outline("a contour has no corners");
    if ((count += length) > Outline::kMostCorners) {
      throw Error(ErrorKind::quota, fmt::format("outline: its corners are past the limit of {}",
                                                Outline::kMostCorners));
    }
    ends_.push_back(static_cast<std::uint32_t>(count));
  };
  for (const std::uint16_t length : in.getContours()) add_contour(length);
  if (count == 0 && corners.empty()) refuse_outline("it has no contours");
  if (count == 0) add_contour(corners.size());
  if (corners.empty()) corners = add_up_differences(in);
  if (corners.size() != count) refuse_outline("corners and contours do not agree");

  outline_ = {.corners = corners, .ends = ends_, .rule = rule, .heavy_contours = in.getHeavy()};
  measure(outline_);
  if (outline_.heavy_contours > 0) check_weight(outline_);
  return outline_;
}

std::span<const FixedPoint> OutlineDecoder::add_up_differences(
    const protocol::Outline::Reader& in) {
  const std::size_t count = ends_.back();
  const capnp::Data::Reader remainders = in.getFine();
  if (remainders.size() != 2 * (count - 1))
    refuse_outline("fine needs two bytes for each corner after the first");

  const std::span<const std::int16_t> list = view_flat<std::int16_t>(in.getCoarse(), "coarse");
  const std::int16_t* coarse = list.data();
  // Those beyond one for each difference, which are for the ones that come in full.
  std::ptrdiff_t spare = std::ssize(list) - static_cast<std::ptrdiff_t>(remainders.size());
  const auto check_spare = [&] {
    if (spare < 0) refuse_outline("coarse ends before the last corner");
  };
  check_spare();
  const std::uint32_t step = in.getStep();
  const kj::byte* fine = remainders.begin();
  const auto moved = [&](Fixed from) -> Fixed {
    const std::int16_t steps = *coarse++;
    std::uint32_t difference = length_of(steps, step);
    if (steps == kInFull) [[unlikely]] {
      spare -= 2;
      check_spare();
      std::memcpy(&difference, std::exchange(coarse, coarse + 2), sizeof difference);
    }
    return {static_cast<std::int32_t>(from.raw + (difference + static_cast<std::int8_t>(*fine++)))};
  };

  if (corners_.size() < count) corners_.resize(count);
  const std::span corners(corners_.data(), count);
  FixedPoint corner = corners.front() = {{in.getStartX()}, {in.getStartY()}};
  for (FixedPoint& later : corners.subspan(1)) later = corner = {moved(corner.x), moved(corner.y)};
  if (spare > 0) refuse_outline("coarse goes on after the last corner");
  return corners;
}

}  // namespace trapeze::wire
