// What one application cannot do to another, and each quota. All the while, a neighbour draws.

#include <fmt/core.h>

#include <atomic>
#include <list>
#include <thread>

#include "daemon/fixture.h"
#include "daemon/raw_client.h"

namespace trapeze::test {
namespace {

using testing::HasSubstr;

/// A well-behaved application, which checks each frame that it draws, as it reads it back and as
/// the screen shows it.
class Neighbour {
 public:
  explicit Neighbour(const std::string& address)
      : display_(connect(address)),
        control_(address),
        window_(display_, kSize, {.position = Offset{150, 50}}),
        thread_([this](const std::stop_token& stop) {
          while (!stop.stop_requested()) draw_frame();
        }) {
    expect_progress();
  }

  SurfaceId surface() const { return window_.id(); }

  void expect_progress() const {
    wait_until("the neighbour draws", [&, start = frames_.load()] { return frames_ > start + 2; });
  }

 private:
  static constexpr Size kSize{32, 32};

  void draw_frame() {
    const Surface expected(memory_device(), kSize);
    for (const Surface& surface : {Surface(window_), expected}) {
      fill(surface, Color::rgb(frames_ & 0xFFFFFF));
      Canvas(surface).fill(Path().add_circle({{16, 16}, 1.0 + frames_ % 15}));
    }
    window_.present();
    EXPECT_TRUE(window_.read() == expected.read());
    EXPECT_TRUE(control_.screenshot(WindowId{1}) == expected.read());
    while (const auto event = display_->poll_event(std::chrono::milliseconds(1))) {
      EXPECT_THAT(event->kind, testing::AnyOf(Event::Kind::focus_in, Event::Kind::focus_out));
    }
    ++frames_;
  }

  std::shared_ptr<Display> display_;
  Control control_;
  Window window_;
  std::atomic<int> frames_ = 0;
  std::jthread thread_;
};

class Isolation : public testing::Test {
 protected:
  void start(Command options = {}) {
    options.insert(options.end(), {"--headless", "--size", "200x100"});
    daemon = std::make_unique<RunningDaemon>(options);
    neighbour = std::make_unique<Neighbour>(address());
    display = connect(address());
  }

  std::string address() const { return daemon->address(); }

  RawClient greeted() const {
    RawClient client(address());
    EXPECT_THAT(client.ask(message("(hello = ())")), HasSubstr("welcome"));
    return client;
  }

  void expect_refusal(const std::string& cause) const {
    EXPECT_THAT([&] { display->sync(); }, fails_with(cause));
  }

  void TearDown() override {
    neighbour->expect_progress();
    expect_to_work(display);
  }

  std::unique_ptr<RunningDaemon> daemon;
  std::unique_ptr<Neighbour> neighbour;
  std::shared_ptr<Display> display;
};

TEST_F(Isolation, NoRequestReachesAnothersSurface) {
  start();
  ASSERT_EQ(neighbour->surface(), SurfaceId{1});
  RawClient client = greeted();
  client.send(message("(createSurface = (surface = 9, width = 4, height = 4))"));
  for (const char* request : {
           "readPixels = (surface = 1, width = 1, height = 1)",
           "writePixels = (surface = 1, pixels = (width = 1, height = 1, data = \"abcd\"))",
           "composite = (target = 1)",
           "composite = (target = 9, source = (surface = 1))",
           "composite = (target = 9, mask = (surface = 1))",
           "composite = (target = 9, clip = (surface = 1))",
           "resizeSurface = (surface = 1, width = 1, height = 1)",
           "configureWindow = (surface = 1, title = \"mine\")",
           "present = 1",
           "requestFrame = 1",
           "destroySurface = 1",
       }) {
    EXPECT_THAT(client.ask(message(fmt::format("({})", request))), HasSubstr("no surface 1"));
  }
}

TEST_F(Isolation, ShapesAndGlyphsArePrivateToo) {
  start();
  display->extend_shape(ShapeId{5}, std::vector<Trapezoid>(1));
  display->write_glyph(GlyphId{6}, Image({1, 1}, Format::a8).view());
  display->sync();
  RawClient client = greeted();
  client.send(message("(createSurface = (surface = 9, width = 4, height = 4))"));
  EXPECT_THAT(client.ask(message("(composite = (target = 9, shape = 5))")), HasSubstr("no shape"));
  EXPECT_THAT(client.ask(message("(composite = (target = 9, glyphs = [6, 0, 0]))")),
              HasSubstr("no glyph"));
}

TEST_F(Isolation, AnApplicationCannotListWatchOrActAsTheUser) {
  start();
  RawClient client = greeted();
  for (const char* request :
       {"info = void", "watch = ()", "screenshot = ()", "screenshot = (window = 1)",
        "inject = (window = 1, input = (kind = text, text = \"x\"))",
        "arrange = (window = 1, close = void)"}) {
    EXPECT_THAT(client.ask(message(fmt::format("({})", request))), HasSubstr("only the control"));
  }
}

TEST_F(Isolation, ATranslucentWindowLearnsNothingOfWhatIsBelow) {
  start();
  const Window spy(display, {200, 100}, {.position = Offset{0, 0}});
  spy.present();
  display->sync();
  Control(address()).screenshot();
  spy.present();
  EXPECT_TRUE(spy.read() == Image(spy.size()));
}

TEST_F(Isolation, NewPixelsNeverShowOldMemory) {
  start();
  for (const Size size : {Size{7, 5}, Size{100, 100}, Size{1500, 1500}}) {
    for (const auto& owner : {display, connect(address())}) {
      {
        const Window secret(owner, size);
        fill(secret, kRed);
        secret.present();
        secret.present();
      }
      owner->sync();
      const Window fresh(display, size);
      EXPECT_TRUE(fresh.read() == Image(size));
      fill(fresh, kBlue);
      fresh.resize({1, 1});
      fresh.resize(size);
      Image grown(size);
      grown.set_pixel(0, 0, premultiply(kBlue));
      EXPECT_TRUE(fresh.read() == grown);
    }
  }
}

TEST_F(Isolation, SharedMemoryThatIsRewrittenOrEmptiedHarmsNoOne) {
  start();
  constexpr std::size_t kBytes = 1 << 20;
  const wire::Descriptor memory = memfd(std::string(kBytes, 'a'), F_SEAL_SHRINK);
  const std::jthread vandal([&](const std::stop_token& stop) {
    const std::string noise(kBytes, '\xff');
    while (!stop.stop_requested()) {
      EXPECT_NE(ftruncate(memory.get(), 0), 0);
      EXPECT_EQ(fallocate(memory.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, kBytes), 0);
      EXPECT_GT(pwrite(memory.get(), noise.data(), noise.size(), 0), 0);
    }
  });
  RawClient client = greeted();
  client.send(message("(createSurface = (surface = 1, width = 512, height = 512))"));
  const std::string upload = message(
      "(writePixels = (surface = 1, pixels = (width = 512, height = 512, sharedRows = 512))), "
      "(sync = void)");
  for (int round = 0; round < 50; ++round)
    EXPECT_THAT(client.ask(upload, memory), HasSubstr("synced"));

  // A pipe that no one writes to would hold up whoever reads it.
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const wire::Descriptor out(ends[0]);
  const wire::Descriptor in(ends[1]);
  EXPECT_THAT(client.ask(upload, out), HasSubstr("sealed against shrinking"));
}

TEST_F(Isolation, ClientsThatFloodStallOrNeverReadHoldUpNoOne) {
  start();
  RawClient half = greeted();
  half.send(message("(sync = void)").substr(0, 20));
  RawClient deaf = greeted();
  deaf.send(message(
      "(createSurface = (surface = 1, width = 2000, height = 2000)), (configureWindow = (surface = "
      "1)), (present = 1), (readPixels = (surface = 1, width = 2000, height = 2000))"));
  const std::jthread flood([&](const std::stop_token& stop) {
    const Window window(connect(address()), {1500, 1500});
    while (!stop.stop_requested()) {
      fill(window, kRed);
      window.present();
    }
  });
  wait_until("the flood shows", [&] { return Control(address()).info().windows.size() == 3; });
  for (int round = 0; round < 10; ++round) neighbour->expect_progress();
}

TEST_F(Isolation, TheWorkThatAClientLeavesBehindIsDropped) {
  start();
  Control control(address());
  {
    RawClient client = greeted();
    std::string minutes = "(createSurface = (surface = 1, width = 4000, height = 4000))";
    for (int i = 0; i < 2000; ++i) minutes += ", (composite = (target = 1, op = hslHue))";
    client.send(
        message("(createSurface = (surface = 2, width = 1, height = 1)), (configureWindow = "
                "(surface = 2)), (present = 2), " +
                minutes));
    wait_until("it is at work", [&] { return control.info().windows.size() == 2; });
  }
  wait_until("it has gone", [&] { return control.info().windows.size() == 1; });
}

using Quota = Isolation;

TEST_F(Quota, OfMemoryCountsSurfacesFramesAndTemporaries) {
  start({"--client-memory", "8"});
  const std::string named = "the client's memory quota of 8388608";
  display->create_surface(SurfaceId{100}, {1500, 1500}, Format::argb32);
  expect_refusal(named);

  const Surface surface(display, {1000, 1000});
  display->sync();
  display->configure_window(surface.id(), {});
  expect_refusal(named);
  display->resize_surface(surface.id(), {1100, 1100});
  expect_refusal(named);
  fill(surface, kRed, {0, 0, 500, 1000});
  const Image before = surface.read();
  Canvas canvas(surface);
  canvas.set_source(Source(surface).blurred(50, 50));
  canvas.paint();
  expect_refusal("memory quota");
  EXPECT_TRUE(surface.read() == before);
}

TEST_F(Quota, OfTheWholeDaemonsMemoryHoldsAcrossConnectionsAndComesBack) {
  start({"--total-memory", "10"});
  auto hog = connect(address());
  hog->create_surface(SurfaceId{1}, {1400, 1400}, Format::argb32);
  hog->sync();
  display->create_surface(SurfaceId{100}, {1000, 1000}, Format::argb32);
  expect_refusal("the daemon's total memory quota of 10485760");
  hog->destroy_surface(SurfaceId{1});
  hog->sync();
  display->create_surface(SurfaceId{100}, {1000, 1000}, Format::argb32);
  display->sync();
}

TEST_F(Quota, OfTheWholeDaemonsMemoryCountsLargeTemporariesWhileTheyLast) {
  start({"--total-memory", "80"});
  const Surface surface(display, {2500, 2500});
  const Composite scroll{.target = surface.id(),
                         .area = Box::of(surface.size()),
                         .source = {SurfaceContent{surface.id()}}};
  display->composite(scroll);
  display->sync();
  const Surface hog(connect(address()), {3400, 3400});
  hog.device()->sync();
  display->composite(scroll);
  expect_refusal("total memory quota");
}

TEST_F(Quota, OfResourcesCountsSurfacesAndShapes) {
  start({"--client-resources", "3"});
  const std::vector<Trapezoid> one(1);
  const Surface surface(display, {1, 1});
  const Shape first(display, one);
  const Shape second(display, one);
  display->extend_shape(second.id(), one);
  display->sync();
  display->create_surface(SurfaceId{100}, {1, 1}, Format::a8);
  expect_refusal("quota of 3 resources");
  display->extend_shape(ShapeId{100}, one);
  expect_refusal("quota of 3 resources");
}

TEST_F(Quota, OfWindowsComesBackWhenOneIsFreed) {
  start({"--client-windows", "2"});
  std::list<Window> windows;
  for (int i = 0; i < 2; ++i) windows.emplace_back(display, Size{1, 1});
  display->sync();
  const Surface third(display, {1, 1});
  display->configure_window(third.id(), {});
  expect_refusal("quota of 2 windows");
  windows.pop_front();
  display->configure_window(third.id(), {});
  display->sync();
}

TEST_F(Quota, OfDescriptorsEndsTheConnectionThatHoardsThem) {
  start({"--client-descriptors", "2"});
  RawClient client = greeted();
  const std::string sync = message("(sync = void)");
  for (int i = 0; i < 2; ++i) EXPECT_THAT(client.ask(sync, memfd("", 0)), HasSubstr("synced"));
  EXPECT_THAT(client.ask(message(""), memfd("", 0)), HasSubstr("quota of 2"));
  EXPECT_EQ(client.reply(), "closed");
}

TEST_F(Quota, OfEventsDropsInputSaysSoAndKeepsTheClose) {
  start({"--client-events", "8"});
  const Window window(display, {10, 10});
  window.present();
  display->sync();
  Control control(address());
  const WindowId id = control.info().windows.back().id;
  // Enough to fill the socket too, which must not stop the client's requests.
  for (int i = 0; i < 1000; ++i) control.inject({.kind = Event::Kind::text, .text = "x"}, id);
  window.present();
  EXPECT_TRUE(
      control.wait_until([](const DisplayInfo& info) { return info.windows.back().frames == 2; },
                         std::chrono::seconds(30)));

  control.close(id);

  display->sync();
  EXPECT_THAT([&] { display->wait_event(); }, fails_with("quota of 8 queued events"));
  std::vector<Event> kept;
  while (const auto event = display->poll_event()) kept.push_back(*event);
  ASSERT_EQ(kept.size(), 9U);
  EXPECT_EQ(kept.back().kind, Event::Kind::close);
}

TEST_F(Quota, OfConnectionsTurnsTheNextAwayButNotTheUser) {
  start({"--connections", "3"});
  auto third = connect(address());
  EXPECT_THAT([&] { connect(address()); }, fails_with("the daemon's quota of 3 connections"));
  Control control(address());
  EXPECT_EQ(control.info().clients.size(), 3U);
  third.reset();
  wait_until("there is room again", [&] {
    return RawClient(address()).ask(message("(hello = ())")).find("welcome") != std::string::npos;
  });
}

TEST_F(Quota, OfWorkRefusesARequestBeforeItDraws) {
  start();
  const Surface surface(display, {4000, 4000});
  const Surface source(display, {100, 100});
  fill(source, kRed);
  Canvas canvas(surface);
  canvas.set_source(Source(source)
                        .extended(Extend::repeat)
                        .with_quality(Quality::best)
                        .transformed(Transform::scaling(0.001, 0.001)));
  canvas.paint();
  expect_refusal("work quota of 4096 million");
  EXPECT_TRUE(surface.read({0, 0, 8, 8}) == Image({8, 8}));
}

TEST_F(Quota, OfWorkCanBeSet) {
  start({"--request-work", "1"});
  const Surface surface(display, {3000, 3000});
  Canvas canvas(surface);
  canvas.set_operator(Operator::hsl_hue);
  canvas.paint();
  expect_refusal("work quota of 1 million");
}

}  // namespace
}  // namespace trapeze::test
