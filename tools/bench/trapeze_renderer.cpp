#include "renderer.h"

#include <trapeze/canvas.h>

namespace trapeze::bench {
namespace {

class TrapezeRun final : public Run {
 public:
  explicit TrapezeRun(const Workload& workload)
      : workload_(workload), canvas_(Surface(memory_device(), workload.surface)) {}

  void draw() override {
    for (const Fill& fill : workload_.operations) {
      canvas_.set_source(fill.color);
      canvas_.fill(fill.path);
    }
    canvas_.target().device()->sync();
  }

  Image picture() override { return canvas_.target().read(); }

 private:
  const Workload& workload_;
  Canvas canvas_;
};

}  // namespace

std::unique_ptr<Run> run_trapeze(const Workload& workload) {
  return std::make_unique<TrapezeRun>(workload);
}

}  // namespace trapeze::bench
