#pragma once

#include "workload.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace trapeze::bench {

/// One renderer, set up for one workload on a white surface.
///
/// Outside the matrix, each renderer may keep its own form of a path, a gradient, an image or a
/// shaped run, made before the timing. All else, from tessellation to finished pixels, is timed.
class Run {
 public:
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  virtual ~Run() = default;

  /// Draws every operation, and returns once the pixels are finished.
  virtual void draw() {
    for (const Step& step : steps_) step();
    finish();
  }

  virtual Image picture() = 0;

  /// Null if the renderer lacks one of the operations.
  template <typename Renderer, typename... Arguments>
  static std::unique_ptr<Run> of(const Workload& workload, Arguments&&... arguments) {
    auto run = std::make_unique<Renderer>(workload, std::forward<Arguments>(arguments)...);
    for (const Operation& operation : workload.operations) {
      run->steps_.push_back(
          std::visit([&](const auto& kind) { return run->step(kind); }, operation));
    }
    for (const Step& step : run->steps_) {
      if (!step) return nullptr;
    }
    return run;
  }

 protected:
  /// Draws one operation. A renderer's `step` functions make these, or an empty one if it cannot.
  using Step = std::function<void()>;

  Run() = default;
  virtual void finish() {}

 private:
  std::vector<Step> steps_;
};

/// An opaque white image.
Image blank(Size size);

std::unique_ptr<Run> run_trapeze(const Workload& workload, std::shared_ptr<Device> device,
                                 Mode mode = Mode::precise);
std::unique_ptr<Run> run_cairo(const Workload& workload);
std::unique_ptr<Run> run_xrender(const Workload& workload, const std::string& x_display);
std::unique_ptr<Run> run_pixman(const Workload& workload);
std::unique_ptr<Run> run_imlib2(const Workload& workload);
std::unique_ptr<Run> run_blend2d(const Workload& workload);

/// A call that makes one round trip to an X server.
std::function<void()> x_round_trip(const std::string& x_display);

}  // namespace trapeze::bench
