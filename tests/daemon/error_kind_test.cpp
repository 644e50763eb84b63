// A program can tell why a call failed without reading the message.

#include <wire/failure.h>

#include <capnp/message.h>

#include <csignal>

#include "daemon/fixture.h"

namespace trapeze::test {
namespace {

using ErrorKinds = WithDaemon;

TEST_F(ErrorKinds, ABadArgumentIsOneOnEveryDevice) {
  EXPECT_THAT([] { Surface(memory_device(), {-1, 1}); }, fails_as(ErrorKind::bad_argument));
  display->destroy_surface(SurfaceId{7});
  EXPECT_THAT([&] { display->sync(); }, fails_as(ErrorKind::bad_argument));
}

TEST_F(ErrorKinds, AQuotaIsOneInTheDaemonAndInTheLibrary) {
  const Surface too_large(display, {4000, 4000});
  EXPECT_THAT([&] { display->sync(); }, fails_as(ErrorKind::quota));

  Canvas canvas(Surface(memory_device(), {1000, 8}));
  canvas.set_pen({.dashes = {1e-4, 1e-4}});
  EXPECT_THAT(
      [&] {
        canvas.stroke(Path().move_to({0, 4}).line_to({1000, 4}));
      },
      fails_as(ErrorKind::quota));
}

TEST_F(ErrorKinds, ADaemonThatIsAbsentOrGoneIsALostConnection) {
  EXPECT_THAT([&] { connect(daemon.address() + "-not"); }, fails_as(ErrorKind::lost_connection));
  daemon.process().signal(SIGKILL);
  daemon.process().finish();
  EXPECT_THAT([&] { display->sync(); }, fails_as(ErrorKind::lost_connection));
}

TEST_F(ErrorKinds, AFileThatIsMissingOrDamagedIsAFileError) {
  const TemporaryFolder folder;
  EXPECT_THAT([&] { read_image(folder / "a.png"); }, fails_as(ErrorKind::file));
  write_file(folder / "a.png", "GIF89a");
  EXPECT_THAT([&] { read_image(folder / "a.png"); }, fails_as(ErrorKind::file));
}

TEST(Failures, CarryEveryKindOverTheWire) {
  for (const ErrorKind kind : {ErrorKind::bad_argument, ErrorKind::quota, ErrorKind::file,
                               ErrorKind::lost_connection, ErrorKind::unsupported}) {
    capnp::MallocMessageBuilder message;
    const auto failure = message.initRoot<protocol::Failure>();
    wire::encode("sync", kind, "the quota has no such word", failure);
    EXPECT_EQ(wire::decode(failure.asReader()).kind(), kind);
  }
}

}  // namespace
}  // namespace trapeze::test
