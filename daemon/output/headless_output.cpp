#include <atomic>

#include "output/output.h"

namespace trapeze::daemon {
namespace {

// A screenshot composites what it needs, so a change shows as soon as it is made.
class HeadlessOutput final : public Output {
 public:
  std::string_view name() const override { return "headless"; }

  void run() override { stopped_.wait(false); }
  void stop() override {
    stopped_ = true;
    stopped_.notify_all();
  }

  void refresh() override {}
  void wait_until_shown() override {}

 private:
  std::atomic<bool> stopped_ = false;
};

}  // namespace

std::unique_ptr<Output> make_headless_output() {
  return std::make_unique<HeadlessOutput>();
}

}  // namespace trapeze::daemon
