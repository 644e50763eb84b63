#include <utility>

#include "output/output.h"

namespace trapeze::daemon {
namespace {

class HeadlessOutput final : public Output {
 public:
  using Output::Output;

  std::string_view name() const override { return "headless"; }

  Clipboard& clipboard() override { return clipboard_; }

  // A screenshot composites what it needs, so a change shows as soon as it is made.
  void wait_until_shown() override {}

 private:
  void draw() override {}

  void sleep(std::optional<Clock::time_point> deadline) override {
    std::unique_lock lock(mutex_);
    const auto woken = [&] { return std::exchange(woken_, false); };
    if (deadline) {
      alarm_.wait_until(lock, *deadline, woken);
    } else {
      alarm_.wait(lock, woken);
    }
  }

  void wake() override {
    const std::lock_guard lock(mutex_);
    woken_ = true;
    alarm_.notify_one();
  }

  Clipboard clipboard_;
  std::mutex mutex_;
  std::condition_variable alarm_;
  bool woken_ = false;
};

}  // namespace

std::unique_ptr<Output> make_headless_output(Screen& screen, int refresh_hz) {
  return std::make_unique<HeadlessOutput>(screen, refresh_hz);
}

}  // namespace trapeze::daemon
