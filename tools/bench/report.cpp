#include "report.h"

#include <rasterizer/vector_target.h>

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

/// Blend2D has no glyph cache and no fast path for scaling, so these rows would flatter a mean.
bool flatters(const Row& row, const Race& race) {
  return race.theirs == std::string_view("blend2d") &&
         (row.group == "text" || row.workload == "scale");
}

/// One line, whose ratios are the geometric means over `rows`.
void print_line(const std::string& title, std::span<const Row> rows, bool with_times) {
  fmt::print("| {:<32} |", title);
  for (const char* ours : {"trapeze", "trapeze-daemon"}) {
    fmt::print(" {:>9} |", with_times ? format_figure(time_of(rows.front(), ours)) : "");
  }
  for (const Race& race : kRaces) {
    Score score;
    for (const Row& row : rows) {
      if (with_times || !flatters(row, race)) score.add(row, race.ours, race.theirs);
    }
    fmt::print(" {:>7} |", format_figure(score.mean()));
  }
  fmt::print("\n");
}

}  // namespace

void Score::add(const Row& row, const char* ours, const char* theirs) {
  const double ratio = time_of(row, theirs) / time_of(row, ours);
  if (std::isnan(ratio)) return;
  ++rows;
  if (ratio < 1) ++lost;
  logs += std::log(ratio);
}

double Score::mean() const {
  return rows > 0 ? std::exp(logs / rows) : NAN;
}

std::string format_figure(double value) {
  return std::isnan(value) ? ""
                           : fmt::format("{:.{}f}", value,
                                         value < 10    ? 2
                                         : value < 100 ? 1
                                                       : 0);
}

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
                      {"us_per_op", time},
                      {"vector_target", rasterizer::vector_target()}});
    }
  }
  fmt::print("{}\n", list.dump(1, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
}

}  // namespace trapeze::bench
