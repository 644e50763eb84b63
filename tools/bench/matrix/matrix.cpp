#include "matrix.h"

#include "cell.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::bench::matrix {
namespace {

struct CellRenderer {
  std::string name;
  std::unique_ptr<Run> (*prepare)(const Cell&);
};

/// Enough for a few milliseconds, by a rough price in nanoseconds. A count that came from a timing
/// would give another picture on each run.
std::size_t operations_for(const Motif& motif, int size, bool quick) {
  const std::size_t edges =
      std::max(motif.corners, 4) * (30 + size) + motif.figure.points().size() * 30;
  const std::size_t price = size * size / 4 + edges * (motif.action == Action::stroke ? 2 : 1);
  return std::max<std::size_t>(25, (quick ? 300'000 : 2'000'000) / price);
}

}  // namespace

std::vector<Row> measure_cells(const Selection& selection, bool quick, Effort effort) {
  // The first that can draw a cell gives the picture that the others are held to.
  std::vector<CellRenderer> renderers{
      {"cairo", run_cairo},
      {"trapeze", run_trapeze},
#ifdef TRAPEZE_BENCH_BLEND2D
      {"blend2d", run_blend2d},
#endif
  };
  selection.narrow(renderers);

  const std::vector<Motif> all = motifs();
  std::vector<Row> rows;
  for (int size = 8; size <= 256; size *= 2) {
    const Tiles tiles = make_tiles(size);
    for (std::size_t style = 0; style < kStyleNames.size(); ++style) {
      for (const Motif& motif : all) {
        const Row row{kStyleNames[style], motif.name, size};
        if (!selection.has(fmt::format("{}/{}/{}", row.group, row.workload, size))) continue;
        const Cell cell{static_cast<Style>(style), motif, size, tiles,
                        operations_for(motif, size, quick)};
        std::vector<Entrant> entrants;
        entrants.reserve(renderers.size());
        for (const auto& [name, prepare] : renderers) entrants.push_back({name, prepare(cell)});
        rows.push_back(measure(row, cell.count, entrants, effort));
      }
    }
  }
  if (rows.empty()) throw Error("no workload matches the filter");
  return rows;
}

}  // namespace trapeze::bench::matrix
