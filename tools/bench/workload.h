#pragma once

#include <trapeze/color.h>
#include <trapeze/path.h>

#include <string>
#include <vector>

namespace trapeze::bench {

/// A path filled with a translucent colour, by `over`.
struct Fill {
  Path path;
  Color color;
};

/// The same seeded drawing for every renderer.
struct Workload {
  std::string group;
  std::string name;
  int size;  ///< Of one operation, in pixels.
  Size surface;
  std::vector<Fill> operations;
};

std::vector<Workload> make_workloads();

}  // namespace trapeze::bench
