#include "measure.h"

#include <fmt/core.h>
#include <CLI/CLI.hpp>

#include <exception>

int main(int argc, char** argv) try {
  using namespace trapeze::bench;
  CLI::App app("Times Trapeze beside other renderers, on the same work in one run.");
  int repeats = 5;
  app.add_option("--repeats", repeats, "Keep the best of this many")->check(CLI::PositiveNumber);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }

  const std::vector<Workload> workloads = make_workloads();
  std::vector<Result> results;
  results.reserve(workloads.size());
  for (const Workload& workload : workloads) results.push_back(measure(workload, repeats));
  report(results);
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "trapeze-bench: {}\n", error.what());
  return 1;
}
