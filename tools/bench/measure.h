#pragma once

#include "renderer.h"

#include <functional>
#include <map>
#include <span>
#include <string>

namespace trapeze::bench {

struct Renderer {
  std::string name;
  std::function<std::unique_ptr<Run>(const Workload&)> prepare;
};

/// The best times for one workload.
struct Row {
  std::string group;
  std::string workload;
  int size;
  std::map<std::string, double> us_per_op;  ///< By renderer.
};

/// The time that `work` takes once.
double seconds_of(const std::function<void()>& work);

/// How often a piece of work is timed: `rounds` times, or fewer once it has had `seconds` in all.
struct Effort {
  int rounds;
  double seconds;
};

/// The best time of each piece of work. They take turns, so that a slow moment hits them all.
std::vector<double> best_seconds(std::span<const std::function<void()>> work, Effort effort);

/// Throws an `Error` if `picture` differs from `expected` by more than antialiasing.
void check_picture(const Workload& workload, const std::string& renderer, const Image& picture,
                   const Image& expected);

/// Throws an `Error` if a renderer's picture is not that of the first one which can draw the
/// workload.
Row measure(const Workload& workload, std::span<const Renderer> renderers, Effort effort);

}  // namespace trapeze::bench
