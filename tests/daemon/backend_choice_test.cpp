// What `--backend auto` makes of drivers that no test machine has.

#include "backend_choice.h"

#include <compositor/cpu.h>
#include <trapeze/error.h>

#include <gmock/gmock.h>

namespace trapeze::daemon {
namespace {

using compositor::PixelBuffer;

/// The CPU, under a driver's name. A faulty one forgets linear light.
class FakeDriver final : public compositor::Backend {
 public:
  struct Traits {
    bool hardware = false;
    bool is_faulty = false;
  };

  explicit FakeDriver(Traits traits) : traits_(traits) {}

  std::string_view name() const override { return "gl"; }
  Acceleration acceleration() const override { return {"gl", "Fake", traits_.hardware}; }
  std::unique_ptr<PixelBuffer> create_buffer(Size size, Format format) override {
    return cpu_->create_buffer(size, format);
  }
  void write(PixelBuffer& buffer, Offset origin, const ImageView& pixels) override {
    cpu_->write(buffer, origin, pixels);
  }
  void read(const PixelBuffer& buffer, Offset origin, const MutableImageView& pixels) override {
    cpu_->read(buffer, origin, pixels);
  }
  bool composite(const compositor::Job& job) override {
    Composite request = job.request;
    request.linear_light &= !traits_.is_faulty;
    return cpu_->composite({job, request});
  }
  void draw_mesh(const compositor::MeshJob& job) override { cpu_->draw_mesh(job); }
  void finish(const PixelBuffer& buffer) override { cpu_->finish(buffer); }

 private:
  Traits traits_;
  std::unique_ptr<Backend> cpu_ = compositor::make_cpu_backend();
};

GlVerdict verdict_on(FakeDriver::Traits traits) {
  return try_gl([&] { return std::make_unique<FakeDriver>(traits); });
}

TEST(BackendChoice, HardwareThatDrawsAsTheCpuDoesIsTaken) {
  const GlVerdict verdict = verdict_on({.hardware = true});
  ASSERT_NE(verdict.backend, nullptr) << verdict.objection;
  EXPECT_EQ(verdict.backend->name(), "gl");
}

TEST(BackendChoice, ASoftwareDriverIsRefused) {
  const GlVerdict verdict = verdict_on({.hardware = false});
  EXPECT_EQ(verdict.backend, nullptr);
  EXPECT_EQ(verdict.objection, "Fake is software");
}

TEST(BackendChoice, FaultyHardwareIsRefusedWithTheDrawingThatShowsIt) {
  const GlVerdict verdict = verdict_on({.hardware = true, .is_faulty = true});
  EXPECT_EQ(verdict.backend, nullptr);
  EXPECT_THAT(verdict.objection, testing::HasSubstr("linear light"));
}

TEST(BackendChoice, ADriverThatDoesNotStartIsNoFailure) {
  const GlVerdict verdict =
      try_gl([]() -> std::unique_ptr<compositor::Backend> { throw Error("no EGL"); });
  EXPECT_EQ(verdict.backend, nullptr);
  EXPECT_EQ(verdict.objection, "no EGL");
}

}  // namespace
}  // namespace trapeze::daemon
