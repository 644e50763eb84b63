#pragma once

#include <trapeze/path.h>

#include <cstddef>

namespace trapeze::svg {

/// A place for a marker.
struct MarkerSite {
  Point position;
  double heading = 0;  ///< In degrees: halfway between the path's ways in and out.
};

/// The ends of the path's verbs, but for those whose indices are in the sorted list `joints`.
std::vector<MarkerSite> marker_sites(const Path& path, std::span<const std::size_t> joints);

}  // namespace trapeze::svg
