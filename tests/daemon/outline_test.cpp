// Outlines on the wire, and what the daemon makes of them.

#include <wire/drawing.h>
#include <wire/outline.h>

#include <cmath>

#include "daemon/fixture.h"
#include "daemon/raw_client.h"
#include "reference/coverage.h"
#include "reference/dice.h"

namespace trapeze::test {
namespace {

using reference::Contour;
using testing::HasSubstr;

/// An outline in a message of its own.
class Encoded {
 public:
  Encoded(const std::vector<Contour>& polygon, double zoom) {
    wire::OutlineEncoder().encode(*reference::OwnedOutline(polygon, FillRule::evenodd).get(), zoom,
                                  message_.initRoot<protocol::Outline>());
  }

  protocol::Outline::Reader reader() { return message_.getRoot<protocol::Outline>(); }
  std::vector<int> coarse() {
    std::vector<int> steps;
    for (const std::int16_t step : reader().getCoarse()) steps.push_back(step);
    return steps;
  }

 private:
  capnp::MallocMessageBuilder message_;
};

/// A wandering contour, as a transform places it.
Contour wander(const Transform& transform) {
  reference::Dice dice(1);
  Contour contour;
  for (Point at; contour.size() < 1000; at = at + dice.point(-4, 4))
    contour.push_back({Fixed::nearest(transform(at).x), Fixed::nearest(transform(at).y)});
  return contour;
}

TEST(OutlineCodec, RestoresEveryCornerPlainlyAndAtAnyZoom) {
  reference::Dice dice(1);
  wire::OutlineDecoder decoder;
  for (int round = 0; round < 2000; ++round) {
    std::vector<Contour> polygon(dice.between(1, 3));
    for (Contour& contour : polygon) {
      for (int corners = dice.between(1, 30); corners > 0; --corners) {
        contour.push_back(dice.one_in(9) ? FixedPoint{dice.extreme(), dice.extreme()}
                                         : dice.corner({130, 9}));
      }
    }
    Encoded encoded(polygon, dice.pick({dice.real(0, 9), 1.0, 2 - 0x1p-52, 0.0, std::nan("")}));
    const reference::OwnedOutline original(polygon, FillRule::evenodd);
    capnp::MallocMessageBuilder plain;
    wire::encode_plainly(*original.get(), plain.initRoot<protocol::Outline>());
    const Outline& decoded =
        decoder.decode(round % 2 == 0 ? encoded.reader() : plain.getRoot<protocol::Outline>());
    ASSERT_TRUE(std::ranges::equal(decoded.corners, original.get()->corners)) << round;
    ASSERT_TRUE(std::ranges::equal(decoded.ends, original.get()->ends));
    ASSERT_EQ(decoded.min, original.get()->min);
    ASSERT_EQ(decoded.max, original.get()->max);
    ASSERT_EQ(decoded.rule, FillRule::evenodd);
  }
}

TEST(OutlineCodec, AMoveChangesOnlyTheFirstCorner) {
  Encoded before({wander({})}, 1);
  Encoded after({wander(Transform::translation(31.5, -7.25))}, 1);
  EXPECT_EQ(after.coarse(), before.coarse());
  EXPECT_EQ(after.reader().getFine(), before.reader().getFine());
}

// Rounding moves a difference by about a unit, and a step is over a hundred.
TEST(OutlineCodec, AZoomChangesFewCoarseSteps) {
  const std::vector<int> before = Encoded({wander({})}, 1).coarse();
  const std::vector<int> after = Encoded({wander(Transform::scaling(1.3, 1.3))}, 1.3).coarse();
  ASSERT_EQ(after.size(), before.size());
  std::size_t changed = 0;
  for (std::size_t i = 0; i < before.size(); ++i) changed += before[i] != after[i] ? 1 : 0;
  EXPECT_LT(changed, before.size() / 50);
}

/// What a daemon makes of a triangle from (10, 10) to (30, 30), moved right by `x`.
struct Received {
  Received(const Composite& sent, int x) {
    const auto at = [&](int across, int down) {
      return FixedPoint{Fixed::whole(x + across), Fixed::whole(down)};
    };
    const std::array corners{at(10, 10), at(30, 10), at(10, 30)};
    const std::array<std::uint32_t, 1> ends{3};
    capnp::MallocMessageBuilder message;
    const auto out = message.initRoot<protocol::Composite>();
    wire::encode(sent, out);
    wire::OutlineEncoder().encode({corners, ends, FillRule::nonzero, at(10, 10), at(30, 30)},
                                  Transform::translation(x, 0), sent, out);
    wire::CompositeDecoder decoder;
    request = decoder.decode(out.asReader());
    first_corner = decoder.outline()->corners.front();
  }

  Composite request;
  FixedPoint first_corner;
};

TEST(OutlineCodec, OnlyTheSidesOfAnAreaThatCutItAreSent) {
  const auto sent = [](Operator op, const Box& area) {
    return Received({.op = op, .area = area}, 0).request.area;
  };
  EXPECT_EQ(sent(Operator::over, {10, 11, 30, 29}), (Box{0, 11, 32767, 29}));
  EXPECT_EQ(sent(Operator::over, {11, 10, 29, 30}), (Box{11, 0, 29, 32767}));
  // It clears what lies outside the outline.
  EXPECT_EQ(sent(Operator::in, {5, 5, 40, 40}), (Box{5, 5, 40, 40}));
}

TEST(OutlineCodec, APanGoesIntoTheOffsetUnlessThatCouldOverflow) {
  for (const int offset : {0, -7, 32000, -32000}) {
    for (const int x : {0, 3, -500, 8000, 32000, -32000}) {
      const Received received({.geometry_offset = {Fixed::whole(offset), {}}}, x);
      EXPECT_EQ(std::int64_t{received.first_corner.x.raw} + received.request.geometry_offset.x.raw,
                std::int64_t{10 + x + offset} * Fixed::kOne);
      const bool is_near = std::max(std::abs(offset), std::abs(x)) <= 8000;
      EXPECT_EQ(received.first_corner.x, Fixed::whole(is_near ? 10 : 10 + x));
    }
  }
}

TEST(OutlineCodec, PlainCornersHaveTheSameLimit) {
  const auto decoded = [](unsigned corners) {
    capnp::MallocMessageBuilder message;
    message.initRoot<protocol::Outline>().initCorners(2 * corners);
    return wire::OutlineDecoder().decode(message.getRoot<protocol::Outline>()).corners.size();
  };
  EXPECT_EQ(decoded(32768), 32768U);
  EXPECT_THROW(decoded(32769), Error);
}

TEST(OutlineCodec, RefusesWeightsThatCouldOverflowAWinding) {
  const auto heavy_contours = [](std::size_t corners) {
    capnp::MallocMessageBuilder message;
    const std::vector<Contour> polygon(1, Contour(corners));
    wire::OutlineEncoder().encode(*reference::OwnedOutline(polygon, FillRule::nonzero, 1).get(), 1,
                                  message.initRoot<protocol::Outline>());
    return wire::OutlineDecoder().decode(message.getRoot<protocol::Outline>()).heavy_contours;
  };
  EXPECT_EQ(heavy_contours(8192), 1U);
  EXPECT_THROW(heavy_contours(8193), Error);
}

/// A client that has made surface 1, of 4 × 4 pixels in a8.
RawClient with_small_surface(const RunningDaemon& daemon) {
  RawClient client(daemon.address());
  client.ask(
      message("(hello = (version = 2)), "
              "(createSurface = (surface = 1, width = 4, height = 4, format = a8))"));
  return client;
}

const std::string kReadSmallSurface = "(readPixels = (surface = 1, width = 4, height = 4))";

using DaemonOutlines = WithDaemon;

TEST_F(DaemonOutlines, OneWrittenByHandDraws) {
  // Three pixels right in full, and then two down and three left in steps of a pixel.
  RawClient client = with_small_surface(daemon);
  client.send(message(R"((composite = (target = 1, source = (color = 0x58000000), outline = (
      contours = [4], startX = 0, startY = 65536, step = 2147483648,
      coarse = [-32768, 0, 3, 0,  0, 4,  -6, 0], fine = 0x"000000000000"))))"));
  EXPECT_THAT(client.ask(message(kReadSmallSurface)),
              HasSubstr(R"(data = "\000\000\000\000XXX\000XXX\000\000\000\000\000")"));
}

TEST_F(DaemonOutlines, SoDoesOneOfPlainCornersInAColour) {
  RawClient client = with_small_surface(daemon);
  client.send(message(R"((composite = (target = 1, color = 0x58000000, outline = (
      corners = [0, 65536,  196608, 65536,  196608, 196608,  0, 196608]))))"));
  EXPECT_THAT(client.ask(message(kReadSmallSurface)),
              HasSubstr(R"(data = "\000\000\000\000XXX\000XXX\000\000\000\000\000")"));
}

TEST_F(DaemonOutlines, ABadOneIsNamedAndDrawsNothing) {
  const std::string good = R"(contours = [3], step = 2147483648, fine = 0x"00000000")";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"outline = ()", "no contours"},
      {"outline = (contours = [2, 0])", "no corners"},
      {"outline = (contours = [32768, 1])", "limit of 32768"},
      {"outline = (corners = [0, 0, 9])", "not a multiple of 2"},
      {"outline = (contours = [3], corners = [0, 0, 9, 9])", "do not agree"},
      {"outline = (contours = [1], corners = [0, 0, 9, 9])", "do not agree"},
      {"outline = (contours = [3], coarse = [8, 0, 0, 8])", "fine needs two bytes"},
      {"outline = (" + good + ", coarse = [8, 0, 0])", "coarse ends before"},
      {"outline = (" + good + ", coarse = [8, 0, 0, -32768, 1])", "coarse ends before"},
      {"outline = (" + good + ", coarse = [8, 0, 0, 8, 8])", "coarse goes on"},
      {"outline = (" + good + ", coarse = [8, 0, 0, 8], heavy = 2)", "heavy exceeds"},
      {"outline = (" + good + ", coarse = [8, 0, 0, 8], heavy = 1, rule = evenodd)", "nonzero"},
      {"depth = four, outline = (" + good + ", coarse = [8, 0, 0, 8])", "depth must be eight"},
      {"stripes = rgb, outline = (" + good + ", coarse = [8, 0, 0, 8])", "no stripes"}};
  RawClient client = with_small_surface(daemon);
  const std::string blank = client.ask(message(kReadSmallSurface));
  for (const auto& [fields, cause] : cases)
    EXPECT_THAT(client.ask(message("(composite = (target = 1, " + fields + "))")),
                HasSubstr(cause));
  EXPECT_THAT(client.ask(message(kReadSmallSurface)),
              HasSubstr(blank.substr(blank.find("pixels"))));
}

/// Goes 5,000 times round a triangle, which has one trapezoid and half a million rows of edges.
Path laps() {
  Path path;
  for (int lap = 0; lap < 5000; ++lap) path.line_to({2, 0}).line_to({9, 50}).line_to({2, 50});
  return path;
}

TEST(DaemonOutlineQuota, RefusesEdgesThatWouldTakeTooLong) {
  const RunningDaemon daemon({"--headless", "--request-work", "16"});
  const Path path = laps();
  Contour contour;
  for (const Point point : path.points())
    contour.push_back({Fixed::nearest(point.x), Fixed::nearest(point.y)});
  RawClient client(daemon.address());
  client.ask(message("(hello = ()), (createSurface = (surface = 1, width = 10, height = 50))"));
  EXPECT_THAT(
      client.ask(message("(composite = (target = 1))",
                         [&](Requests requests) {
                           requests[0].getComposite().setOutline(Encoded({contour}, 1).reader());
                         })),
      HasSubstr("work quota of 16 million"));
}

TEST(DaemonOutlineQuota, IsNeverWhyACanvasIsRefused) {
  const RunningDaemon daemon({"--headless", "--request-work", "1"});
  // As an outline this is 4,000 corners, or over a million units. It has a few dozen trapezoids.
  Path path;
  for (int i = 0; i < 4000; ++i) path.line_to({i * 0.01, i % 2 == 0 ? 0.0 : 0x1p-20});
  path.line_to({20, 30});
  const auto picture = [&](const std::shared_ptr<Device>& device) {
    Canvas canvas(Surface(device, {40, 30}));
    canvas.fill(path);
    return canvas.target().read();
  };
  const Image drawn = picture(connect(daemon.address()));
  EXPECT_EQ(drawn, picture(memory_device()));
  EXPECT_EQ(drawn.pixel(20, 10).alpha(), 255);
}

}  // namespace
}  // namespace trapeze::test
