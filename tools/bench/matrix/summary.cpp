#include "matrix.h"
#include "report.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace trapeze::bench::matrix {
namespace {

constexpr std::array kPeers{"blend2d", "cairo"};

void print_means(const std::string& title, std::span<const Row> rows) {
  fmt::print("| {:<24} |", title);
  for (const char* peer : kPeers) {
    Score score;
    for (const Row& row : rows) score.add(row, "trapeze", peer);
    fmt::print(" {:>7} | {:>12} |", format_figure(score.mean()),
               score.rows > 0 ? fmt::format("{} of {}", score.lost, score.rows) : "");
  }
  fmt::print("\n");
}

/// A line for each key, in the order in which the rows first have it.
void print_by(std::span<const Row> rows, std::string (*key_of)(const Row&)) {
  std::vector<std::string> keys;
  std::map<std::string, std::vector<Row>> parts;
  for (const Row& row : rows) {
    std::vector<Row>& part = parts[key_of(row)];
    if (part.empty()) keys.push_back(key_of(row));
    part.push_back(row);
  }
  for (const std::string& key : keys) print_means(key, parts[key]);
}

}  // namespace

void print_summary(std::span<const Row> rows) {
  fmt::print("| {:<24} |", "Cells");
  for (const char* peer : kPeers) fmt::print(" {:>7} | {:>12} |", peer, "Lost");
  fmt::print("\n| {:-<24} |", "");
  for (std::size_t i = 0; i < kPeers.size(); ++i) fmt::print(" ------: | -----------: |");
  fmt::print("\n");
  print_by(rows, [](const Row& row) { return row.group; });
  print_by(rows, [](const Row& row) { return fmt::format("{} px", row.size); });
  print_by(rows, [](const Row& row) { return row.workload; });
  print_means("**all**", rows);
}

}  // namespace trapeze::bench::matrix
