#pragma once

#include "servers.h"

#include <wire/descriptor.h>

#include <sys/stat.h>

#include <fstream>
#include <random>

namespace trapeze::bench {

/// A random walk for the chart example. There are enough samples to fill it at the start.
class ChartFeed {
 public:
  ChartFeed() {
    if (mkfifo(pipe_.c_str(), S_IRUSR | S_IWUSR) != 0)
      wire::throw_errno(ErrorKind::lost_connection, "cannot make " + pipe_);
    samples_.open(pipe_);
    for (int i = 0; i < 120; ++i) add_sample();
  }

  /// Runs the chart on it.
  std::vector<std::string> command() const {
    return {"sh", "-c", R"(exec "$0" <"$1")", sibling_program("trapeze-chart"), pipe_};
  }

  void add_sample() {
    samples_ << (level_ += static_cast<int>(engine_() % 201) - 100) << std::endl;
  }

 private:
  ScratchFolder folder_;
  std::string pipe_ = folder_.file("samples");
  std::fstream samples_;
  std::mt19937 engine_{1};
  int level_ = 0;
};

}  // namespace trapeze::bench
