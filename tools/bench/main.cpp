#include "gl.h"
#include "load/load.h"
#include "matrix/matrix.h"
#include "measure.h"
#include "report.h"
#include "servers.h"
#include "sharing.h"
#include "survival.h"
#include "system.h"
#include "traffic.h"
#include "typing.h"

#include <rasterizer/vector_target.h>
#include <trapeze/display.h>
#include <trapeze/error.h>

#include <fmt/core.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <exception>
#include <limits>

namespace trapeze::bench {
namespace {

struct Options {
  bool quick = false;
  bool json = false;
  bool matrix = false;
  bool system = false;
  bool growth = false;
  bool seamless = false;
  bool load = false;
  bool typing = false;
  bool gl = false;
  std::filesystem::path traffic;
  std::filesystem::path survival;
  std::filesystem::path share;
  int frames = 1'000'000;
  double seconds = 0;
  Selection selection;
  std::vector<std::filesystem::path> scenes{"/usr/share/icons/Tango/scalable"};
};

std::vector<Recipe> chosen_workloads(const Options& options) {
  std::vector<Recipe> recipes = synthetic_workloads(options.quick);
  recipes.push_back(interface_frame());
  if (options.gl) recipes.push_back(many_fills());
  for (const auto& scene : options.scenes) {
    for (Recipe& recipe : scene_workloads(scene, options.quick))
      recipes.push_back(std::move(recipe));
  }
  std::erase_if(recipes,
                [&](const Recipe& recipe) { return !options.selection.has(recipe.title); });
  if (recipes.empty()) throw Error("no workload matches the filter");
  return recipes;
}

Effort effort_for(const Options& options, Effort quick, Effort usual) {
  if (options.seconds > 0) return {std::numeric_limits<int>::max(), options.seconds};
  return options.quick ? quick : usual;
}

void race(const Options& options) {
  std::optional<Daemon> daemon;
  std::optional<XServer> x_server;
  // The first that can draw a workload gives the picture that the others are held to.
  std::vector<Renderer> renderers{
      {"cairo", run_cairo},
      {"pixman", run_pixman},
      {"trapeze", [](const Workload& workload) { return run_trapeze(workload, memory_device(1)); }},
      {"trapeze-daemon",
       [&](const Workload& workload) {
         // Xvfb draws on one thread.
         if (!daemon) daemon.emplace(drawing_options(1));
         return run_trapeze(workload, connect(daemon->address));
       }},
      {"xrender",
       [&](const Workload& workload) {
         return run_xrender(workload, (x_server ? *x_server : x_server.emplace()).display());
       }},
      {"imlib2", run_imlib2},
#ifdef TRAPEZE_BENCH_BLEND2D
      {"blend2d", run_blend2d},
#endif
  };
  options.selection.narrow(renderers);

  const Effort effort = effort_for(options, {20, 0.04}, {20, 0.4});
  std::vector<Row> rows;
  for (const Recipe& recipe : chosen_workloads(options))
    rows.push_back(measure(recipe.make(), renderers, effort));
  options.json ? print_json(rows) : print_table(rows);
}

void race_in_matrix(const Options& options) {
  const std::vector<Row> rows = matrix::measure_cells(options.selection, options.quick,
                                                      effort_for(options, {3, 0.01}, {7, 0.1}));
  options.json ? print_json(rows) : matrix::print_summary(rows);
}

void load(bool quick) {
  print_crowd(quick ? 20 : 500);
  print_floods(quick ? 10 : 1000, quick);
  print_kills(quick ? 20 : 1000);
}

}  // namespace
}  // namespace trapeze::bench

int main(int argc, char** argv) try {
  trapeze::bench::Options options;
  CLI::App app("Times Trapeze beside other renderers, on the same work in one run.");
  app.add_flag("--quick", options.quick, "Fewer operations and repeats");
  CLI::Option* json = app.add_flag("--json", options.json, "Print the times as JSON");
  app.add_option("--filter", options.selection.filter,
                 "Only workloads whose group/name/size has this in it");
  app.add_option("--renderers", options.selection.renderers, "Only these")->delimiter(',');
  app.add_option("--seconds", options.seconds, "Repeat each for this long, as for a profile")
      ->check(CLI::Range(0.0, 3600.0));
  app.add_option("--scene", options.scenes, "SVG files or folders, in place of the Tango icons")
      ->check(CLI::ExistingPath);
  app.add_flag("--matrix", options.matrix, "Instead: 1,044 cells of styles, shapes and sizes");
  app.add_flag("--system", options.system,
               "Instead: memcpy, round trips, threads, idling, start-up")
      ->excludes(json);
  app.add_flag("--growth", options.growth, "Instead: paths of up to a million points")
      ->excludes(json);
  app.add_flag("--seamless", options.seamless, "Instead: the scenes on a seamless surface")
      ->excludes(json);
  app.add_flag("--load", options.load, "Instead: many clients, floods and killed clients")
      ->excludes(json);
  app.add_flag("--typing", options.typing, "Instead: from a key to the screen, in a long file")
      ->excludes(json);
  app.add_flag("--gl", options.gl, "Instead: both modes of the OpenGL back end")->excludes(json);
  app.add_option("--share", options.share,
                 "Instead: a display in Chromium, with this SVG in the viewer")
      ->check(CLI::ExistingFile)
      ->excludes(json);
  app.add_option("--traffic", options.traffic,
                 "Instead: bytes for a frame of the examples, with this SVG in the viewer")
      ->check(CLI::ExistingFile)
      ->excludes(json);
  CLI::Option* survival =
      app.add_option("--survival", options.survival,
                     "Instead: what reconnecting costs the examples, with this SVG in the viewer")
          ->check(CLI::ExistingFile)
          ->excludes(json);
  app.add_option("--frames", options.frames, "For how many frames each of them runs")
      ->check(CLI::PositiveNumber)
      ->needs(survival);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }

  if (!options.json) fmt::print("Vector target: {}\n\n", trapeze::rasterizer::vector_target());
  if (options.matrix) trapeze::bench::race_in_matrix(options);
  if (options.system) trapeze::bench::print_system_figures(options.scenes);
  if (options.growth) trapeze::bench::print_growth();
  if (options.seamless) trapeze::bench::print_seamless(options.scenes);
  if (options.load) trapeze::bench::load(options.quick);
  if (options.typing) trapeze::bench::print_typing(options.quick ? 50 : 1000);
  if (!options.traffic.empty()) {
    trapeze::bench::print_traffic(options.quick ? 20 : 240, options.traffic);
  }
  if (!options.share.empty())
    trapeze::bench::print_sharing(options.quick ? 5 : 100, options.quick ? 1 : 10, options.share);
  if (!options.survival.empty()) {
    trapeze::bench::print_recovery(options.quick ? 3 : 100, options.quick ? 1 : 5);
    trapeze::bench::print_overhead(options.quick ? 100 : options.frames, options.survival);
  }
  if (options.gl)
    trapeze::bench::print_gl(chosen_workloads(options), {3, options.quick ? 0.04 : 0.4});
  if (!options.matrix && !options.gl && !options.system && !options.growth && !options.seamless &&
      !options.load && !options.typing && options.traffic.empty() && options.survival.empty() &&
      options.share.empty()) {
    trapeze::bench::race(options);
  }
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "trapeze-bench: {}\n", error.what());
  return 1;
}
