#include "report.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <array>
#include <cmath>

namespace trapeze::bench {
namespace {

/// Each peer races the Trapeze that is like it.
struct Race {
  const char* ours;
  const char* theirs;
};
constexpr std::array kRaces{Race{"trapeze", "blend2d"}, Race{"trapeze", "cairo"},
                            Race{"trapeze", "pixman"}, Race{"trapeze", "imlib2"},
                            Race{"trapeze-daemon", "xrender"}};

/// NaN if the renderer has no time.
double time_of(const Row& row, const char* renderer) {
  const auto found = row.us_per_op.find(renderer);
  return found != row.us_per_op.end() ? found->second : NAN;
}

std::string cell(double value) {
  return std::isnan(value) ? ""
                           : fmt::format("{:.{}f}", value,
                                         value < 10    ? 2
                                         : value < 100 ? 1
                                                       : 0);
}

/// One line, whose ratios are the geometric means over `rows`.
void print_line(const std::string& title, std::span<const Row> rows, bool with_times) {
  fmt::print("| {:<32} |", title);
  for (const char* ours : {"trapeze", "trapeze-daemon"}) {
    fmt::print(" {:>9} |", with_times ? cell(time_of(rows.front(), ours)) : "");
  }
  for (const Race& race : kRaces) {
    double logs = 0;
    double count = 0;
    for (const Row& row : rows) {
      const double ratio = time_of(row, race.theirs) / time_of(row, race.ours);
      if (std::isnan(ratio)) continue;
      logs += std::log(ratio);
      ++count;
    }
    fmt::print(" {:>7} |", cell(std::exp(logs / count)));
  }
  fmt::print("\n");
}

}  // namespace

void print_table(std::span<const Row> rows) {
  fmt::print("| {:<32} | {:>9} | {:>9} |", "Workload", "µs", "daemon µs");
  for (const Race& race : kRaces) fmt::print(" {:>7} |", race.theirs);
  fmt::print("\n| {:-<32} | --------: | --------: |", "");
  for (std::size_t i = 0; i < kRaces.size(); ++i) fmt::print(" ------: |");
  fmt::print("\n");

  for (std::size_t first = 0, i = 0; i < rows.size(); ++i) {
    print_line(fmt::format("{} {}", rows[i].workload, rows[i].size), rows.subspan(i, 1), true);
    if (i + 1 < rows.size() && rows[i + 1].group == rows[i].group) continue;
    print_line(fmt::format("**{}**", rows[i].group), rows.subspan(first, i + 1 - first), false);
    first = i + 1;
  }
  print_line("**all**", rows, false);
}

void print_json(std::span<const Row> rows) {
  auto list = nlohmann::ordered_json::array();
  for (const Row& row : rows) {
    for (const auto& [renderer, time] : row.us_per_op) {
      list.push_back({{"group", row.group},
                      {"workload", row.workload},
                      {"size", row.size},
                      {"renderer", renderer},
                      {"us_per_op", time}});
    }
  }
  fmt::print("{}\n", list.dump(1, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
}

}  // namespace trapeze::bench
