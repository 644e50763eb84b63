// `render` for many files at once.

#include "subcommands.h"
#include "terminal.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <set>
#include <thread>

namespace trapeze::cli {
namespace {

namespace fs = std::filesystem;

struct Job {
  std::string input;
  fs::path output;
  std::string obstacle;  // Why it may not run; empty if it may.
};

fs::path real_path(const fs::path& path) {
  std::error_code unreachable;
  const fs::path real = fs::weakly_canonical(fs::absolute(path), unreachable);
  return unreachable ? path : real;
}

// No result may replace an input, or another result.
std::vector<Job> plan(const BatchOptions& batch) {
  std::set<fs::path> inputs;
  for (const std::string& input : batch.inputs) inputs.insert(real_path(input));
  std::map<fs::path, std::string> sources;
  std::vector<Job> jobs;
  for (const std::string& input : batch.inputs) {
    fs::path name = input == "-" ? "stdin" : fs::path(input).stem();
    if (extension_of(input) == ".gz") name = name.stem();
    Job job{input, batch.folder / name.concat('.' + batch.format)};
    const auto [source, is_new] = sources.try_emplace(real_path(job.output), input);
    if (inputs.contains(source->first)) {
      job.obstacle =
          fmt::format("{}: its result would replace the input {}", input, job.output.string());
    } else if (!is_new && real_path(source->second) == real_path(input)) {
      continue;
    } else if (!is_new) {
      job.obstacle = fmt::format("{}: {} is the result of {} already", input, job.output.string(),
                                 source->second);
    }
    jobs.push_back(std::move(job));
  }
  return jobs;
}

bool succeeds(const Job& job, RenderOptions options, const std::optional<std::string>& display) {
  try {
    if (!job.obstacle.empty()) throw Error(job.obstacle);
    options.picture.file = job.input;
    options.output = job.output;
    render(options, display);
    return true;
  } catch (const std::bad_alloc&) {
    print_error(job.input + ": out of memory");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return false;
}

}  // namespace

void render_all(const BatchOptions& batch, RenderOptions options,
                const std::optional<std::string>& display) {
  std::error_code cause;
  if (fs::create_directories(batch.folder, cause); cause) {
    throw Error(fmt::format("cannot make {}: {}", batch.folder.string(), cause.message()));
  }
  const std::vector<Job> jobs = plan(batch);
  // Files share nothing, so a thread for each beats several threads on one. OpenGL has its own.
  const std::size_t threads =
      options.threads > 0 ? options.threads : std::thread::hardware_concurrency();
  const std::size_t workers =
      options.backend == "gl" ? 1 : std::clamp<std::size_t>(threads, 1, jobs.size());
  options.threads = static_cast<int>(std::max<std::size_t>(1, threads / workers));

  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> failures = 0;
  {
    ProgressBar bar(jobs.size());
    const auto work = [&] {
      for (std::size_t i = 0; (i = next++) < jobs.size(); bar.advance()) {
        if (!succeeds(jobs[i], options, display)) ++failures;
      }
    };
    std::vector<std::jthread> others;
    while (others.size() + 1 < workers) others.emplace_back(work);
    work();
  }
  if (failures > 0) throw Error(fmt::format("{} of {} files failed", failures.load(), jobs.size()));
}

}  // namespace trapeze::cli
