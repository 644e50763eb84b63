#pragma once

#include "renderer.h"

#include <trapeze/error.h>

#include <algorithm>
#include <functional>
#include <map>
#include <span>
#include <string>

namespace trapeze::bench {

struct Renderer {
  std::string name;
  std::function<std::unique_ptr<Run>(const Workload&)> prepare;
};

/// The workloads and renderers that the command line asks for.
struct Selection {
  std::string filter;
  std::vector<std::string> renderers;  ///< All, if it is empty.

  bool has(const std::string& title) const { return title.find(filter) != std::string::npos; }

  /// Removes the renderers that are not asked for. Throws an `Error` if one that is, is missing.
  template <typename Named>
  void narrow(std::vector<Named>& all) const {
    for (const std::string& name : renderers) {
      if (std::ranges::count(all, name, &Named::name) == 0)
        throw Error("there is no renderer " + name + " for this table in this build");
    }
    std::erase_if(all, [&](const Named& one) {
      return !renderers.empty() && std::ranges::count(renderers, one.name) == 0;
    });
  }
};

/// A renderer that is set up for one row. It has no run if it cannot draw that.
struct Entrant {
  std::string name;
  std::shared_ptr<Run> run;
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

/// Adds to `row` each entrant's time, divided by `count`. Throws an `Error` if a picture is not
/// that of the first entrant that has a run.
Row measure(Row row, std::size_t count, std::span<const Entrant> entrants, Effort effort);
Row measure(const Workload& workload, std::span<const Renderer> renderers, Effort effort);

/// Of this process.
double resident_megabytes();

}  // namespace trapeze::bench
