#include "visibility.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace trapeze::shading {
namespace {

/// Adds a pixel to runs that are in reading order.
void append(Runs& runs, Offset pixel) {
  if (!runs.empty() && runs.back().top == pixel.y && runs.back().right == pixel.x) {
    ++runs.back().right;
  } else {
    runs.push_back(Box::of({1, 1}, pixel));
  }
}

/// A facet's bid for a pixel. The least wins.
struct Claim {
  static constexpr float kInside = -std::numeric_limits<float>::infinity();

  float overreach = std::numeric_limits<float>::infinity();  ///< The most negative share, negated.
  std::uint32_t facet = 0;
};

}  // namespace

std::vector<Runs> share_out(std::span<const Facet> facets, const Box& within) {
  std::vector<Runs> shares;
  std::vector<Runs> near;
  Box box;
  for (const Facet& facet : facets) {
    near.push_back(tessellation::pixels_near(facet.shape, within));
    box = hull(box, tessellation::bounds_of(near.back()));
  }
  if (facets.size() == 1) return near;

  Pixmap<Claim> claims(box.size());
  const auto claim_at = [&](Offset pixel) -> Claim& {
    return claims.at(pixel.x - box.left, pixel.y - box.top);
  };
  for (const Facet& facet : facets) {
    shares.push_back(tessellation::centers_inside(facet.shape, box));
    tessellation::for_each_in(shares.back(),
                              [&](Offset pixel) { claim_at(pixel).overreach = Claim::kInside; });
  }
  for (std::uint32_t i = 0; i < facets.size(); ++i) {
    tessellation::for_each_in(near[i], [&](Offset pixel) {
      Claim& claim = claim_at(pixel);
      if (claim.overreach == Claim::kInside) return;
      const std::optional<Weights> weights = facets[i].weights_at(pixel);
      if (!weights) return;
      const auto overreach = static_cast<float>(-std::ranges::min(weights->shares));
      if (overreach <= claim.overreach) claim = {overreach, i};
    });
  }
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) {
      const Claim& claim = claim_at({x, y});
      if (std::isfinite(claim.overreach)) append(shares[claim.facet], {x, y});
    }
  }
  return shares;
}

std::vector<Runs> test_depths(std::span<const Facet> facets, std::span<const Location> points,
                              const Box& within, DepthBuffer& depths) {
  std::vector<Runs> shares;
  for (const Facet& facet : facets) {
    Runs& passed = shares.emplace_back();
    tessellation::for_each_in(
        tessellation::centers_inside(facet.shape, intersection(within, depths.bounds())),
        [&](Offset pixel) {
          const std::optional<Weights> weights = facet.weights_at(pixel);
          if (!weights) return;
          const auto depth =
              static_cast<float>(weights->mix([&](std::size_t i) { return points[i].depth; }));
          if (float& nearest = depths.at(pixel.x, pixel.y); depth <= nearest) {
            nearest = depth;
            append(passed, pixel);
          }
        });
  }
  return shares;
}

}  // namespace trapeze::shading
