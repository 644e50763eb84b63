#pragma once

#include <trapeze/trapeze.h>

#include <gmock/gmock.h>

#include <memory>
#include <string>

#include "support/running_daemon.h"

namespace trapeze::test {

inline constexpr Color kRed = Color::rgb(0xFF0000);
inline constexpr Color kBlue = Color::rgb(0x0000FF);

/// Replaces the pixels of `box`, or all of them.
inline void fill(const Surface& surface, Color color, const Box& box = {0, 0, 32767, 32767}) {
  surface.device()->composite(
      {.target = surface.id(), .op = Operator::src, .area = box, .source = {premultiply(color)}});
}

/// Matches a call that throws an `Error` with `text` in its message.
inline auto fails_with(const std::string& text) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(text));
}

/// Matches a call that throws an `Error` of that kind.
inline auto fails_as(ErrorKind kind) {
  return testing::Throws<Error>(testing::Property(&Error::kind, kind));
}

/// Checks that a client can draw and gets the right pixels back.
inline void expect_to_work(const std::shared_ptr<Device>& device) {
  const Surface surface(device, {4, 4});
  fill(surface, kRed);
  EXPECT_EQ(surface.read().pixel(3, 3), premultiply(kRed));
}

/// A headless daemon with a small screen and a small quota, one client and a control connection.
class WithDaemon : public testing::Test {
 protected:
  static constexpr Size kScreen{200, 100};

  RunningDaemon daemon{
      {"--headless", "--size", "200x100", "--client-memory", "32", "--threads", "1"}};
  std::shared_ptr<Display> display = connect(daemon.address());
  Control control{daemon.address()};
};

}  // namespace trapeze::test
