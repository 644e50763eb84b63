// A client that runs for months: its ids wrap around, and the daemon sometimes refuses it.

#include <wire/display_info.h>
#include <wire/event.h>

#include <climits>

#include "daemon/fixture.h"
#include "daemon/raw_client.h"
#include "devices/device_state.h"
#include "mailbox.h"

namespace trapeze::test {
namespace {

using testing::HasSubstr;

class LongLife : public testing::Test {
 protected:
  void expect_refusal() {
    EXPECT_THAT([&] { display->sync(); }, fails_as(ErrorKind::quota));
  }

  RunningDaemon daemon{{"--headless", "--client-memory", "16", "--client-windows", "1"}};
  std::shared_ptr<Display> display = connect(daemon.address());
};

TEST_F(LongLife, IdsThatWrapAroundSkipThoseInUse) {
  for (const std::shared_ptr<Device>& device :
       {memory_device(), std::shared_ptr<Device>(display)}) {
    const Window window(device, {8, 8});
    const Shape shape(device, Tessellator().fill(Path().add_rect({0, 0, 4, 8})));
    const SurfaceId own = device->new_surface_id();
    device->create_surface(own, {1, 1}, Format::a8);

    Canvas canvas(window);
    canvas.set_source(Texture::checks(8, kRed, kBlue));
    for (int start = 0; start < 2; ++start) {
      DeviceState::of(*device).ids.last = UINT_MAX - start;
      for (int i = 0; i < 8; ++i) canvas.group(1, [&] { canvas.fill(shape); });
      DeviceState::of(*device).ids.last = UINT_MAX - start;
      for (int i = 0; i < 8; ++i) Shape(device, {});
    }
    canvas.fill(shape, {4, 0});
    device->destroy_surface(own);
    EXPECT_EQ(window.read().pixel(0, 0), premultiply(kRed));
    EXPECT_EQ(window.read().pixel(7, 7), premultiply(kRed));
  }
}

TEST(OldDaemon, ItsEventsHaveTheRightTime) {
  const std::chrono::years age(10);
  const daemon::DisplayClock clock(daemon::Clock::now() - age);
  daemon::Mailbox mailbox(1, clock);
  mailbox.post({.kind = Event::Kind::frame});
  capnp::MallocMessageBuilder message;
  wire::encode(mailbox.take(1).events.at(0), message.initRoot<protocol::Event>());
  const auto time = wire::decode(message.getRoot<protocol::Event>()).value().time;
  EXPECT_GE(time, age);
  EXPECT_LT(time, age + std::chrono::days(1));
}

TEST(OldDaemon, ItsIdsAndCountersGoPastThirtyTwoBits) {
  constexpr std::uint64_t kMany = (std::uint64_t{1} << 62) + 1;
  capnp::MallocMessageBuilder message;
  wire::encode(
      DisplayInfo{
          .clients = {{.id = ClientId{kMany}}},
          .windows = {{.id = WindowId{kMany}, .client = ClientId{kMany}, .frames = kMany}},
          .counters =
              {kMany, kMany, kMany, kMany, kMany, kMany, kMany, {kMany, kMany, kMany, kMany}}},
      message.initRoot<protocol::Info>());
  const DisplayInfo info = wire::decode(message.getRoot<protocol::Info>());
  EXPECT_EQ(info.clients.at(0).id, ClientId{kMany});
  EXPECT_EQ(info.windows.at(0).id, WindowId{kMany});
  EXPECT_EQ(info.windows.at(0).client, ClientId{kMany});
  EXPECT_EQ(info.windows.at(0).frames, kMany);
  EXPECT_THAT((std::bit_cast<std::array<std::uint64_t, 11>>(info.counters)), testing::Each(kMany));
}

TEST(OldConnection, ARefusalFindsItsRequestAfterFourBillionOthers) {
  Assumptions assumptions;
  std::vector<bool> refused;
  assumptions.make([&] { assumptions.count_request(); },
                   [&](bool verdict) { refused.push_back(verdict); });
  assumptions.refuse((std::uint64_t{1} << 32) + 1);
  EXPECT_THAT(refused, testing::ElementsAre(false));
}

TEST_F(LongLife, ARefusedTextureIsUploadedOnceThereIsRoom) {
  for (const bool sets_it_again : {false, true}) {
    display = connect(daemon.address());
    const Texture texture(Image({1400, 1400}, Format::xrgb32));
    Canvas canvas(Surface(display, {4, 4}));
    {
      const Surface hog(display, {1700, 1700});
      canvas.set_source(texture);
      canvas.paint();
      expect_refusal();
      canvas.paint();
      expect_refusal();
    }
    if (sets_it_again) canvas.set_source(texture);
    canvas.paint();
    EXPECT_EQ(canvas.target().read().pixel(3, 3), premultiply(Color{}));
  }
}

TEST_F(LongLife, AWindowHasTheLastSizeThatWasNotRefused) {
  const Window window(display, {10, 10});
  const auto size_after = [&](std::initializer_list<int> sides) {
    for (const int side : sides) window.resize({side, side});
    expect_refusal();
    EXPECT_EQ(window.extent(), window.size());
    return window.read().size().width;
  };
  EXPECT_EQ(size_after({4000}), 10);
  EXPECT_EQ(size_after({4000, 4000}), 10);
  EXPECT_EQ(size_after({4000, 20}), 20);
  EXPECT_EQ(size_after({30, 4000, 5000}), 30);
}

TEST_F(LongLife, AWindowHasTheLastOptionsThatWereNotRefused) {
  const Window first(display, {10, 10}, {.title = "first"});
  const Window second(display, {10, 10}, {.title = "second"});
  expect_refusal();
  EXPECT_EQ(first.options().title, "first");
  EXPECT_EQ(second.options().title, "");
}

TEST_F(LongLife, FreeingWhatWasRefusedIsNoFaultAndHidesNone) {
  const Surface kept(display, {4, 4});
  display->create_surface(kept.id(), {4, 4}, Format::a8);
  EXPECT_THAT([&] { display->sync(); }, fails_with("already exists"));
  {
    const Surface refused(display, {4000, 4000});
    expect_refusal();
  }
  display->sync();
  display->destroy_surface(SurfaceId{99});
  EXPECT_THAT([&] { display->sync(); }, fails_with("there is no surface 99"));
}

TEST_F(LongLife, AShapeKeepsNoPartOfAnExtensionThatFails) {
  RawClient client(daemon.address());
  client.ask(message("(hello = ())"));
  const auto memory = [&] {
    EXPECT_THAT(client.ask(message("(sync = void)")), HasSubstr("synced"));
    return Control(daemon.address()).info().clients.back().memory_bytes;
  };
  const std::string part = "shape = 1, trapezoids = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0]";
  const std::string failing =
      message("(extendShape = (" + part + ", following = 1)), (chained = true, extendShape = (" +
              part + ", following = 1000000))");
  for (int round = 0; round < 2; ++round) {
    const std::uint64_t before = memory();
    EXPECT_THAT(client.ask(failing), HasSubstr("memory quota"));
    EXPECT_EQ(memory(), before);
    client.send(message("(extendShape = (" + part + "))"));
  }
}

}  // namespace
}  // namespace trapeze::test
