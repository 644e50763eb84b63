// The daemon as a client without the library meets it, with a well-behaved client alongside.

#include <trapeze.capnp.h>

#include <capnp/any.h>
#include <capnp/schema.h>

#include <random>

#include "daemon/fixture.h"
#include "daemon/raw_client.h"

namespace trapeze::test {
namespace {

using testing::HasSubstr;

std::string bytes_of(const std::vector<std::uint32_t>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(std::uint32_t)};
}

class Protocol : public WithDaemon {
 protected:
  /// A client that has said hello and made surface 1, of 2 × 1 pixels in a8.
  RawClient greeted() {
    RawClient client(daemon.address());
    EXPECT_THAT(client.ask(message("(hello = ()), (createSurface = (surface = 1, width = 2, "
                                   "height = 1, format = a8))")),
                HasSubstr("welcome"));
    return client;
  }

  static void expect_surface(RawClient& client, const std::string& data) {
    EXPECT_THAT(client.ask(message("(readPixels = (surface = 1, width = 2, height = 1))")),
                HasSubstr("data = \"" + data + "\""));
  }

  void TearDown() override { expect_to_work(display); }
};

const std::string kWriteOk = R"((writePixels = (surface = 1,
    pixels = (width = 2, height = 1, format = a8, data = "ok"))))";

TEST_F(Protocol, HelloComesFirstAndSettlesTheVersion) {
  RawClient client(daemon.address());
  EXPECT_THAT(client.ask(message("(sync = void)")), HasSubstr("the first request must be hello"));
  EXPECT_THAT(client.ask(message("(hello = (version = 0))")), HasSubstr("the oldest is 1"));
  const std::string welcome = client.ask(message("(hello = (version = 99))"));
  EXPECT_THAT(welcome, HasSubstr("serial = 3, welcome = (version = 2"));
  EXPECT_THAT(welcome, HasSubstr("memoryBytes = 33554432"));
  EXPECT_THAT(welcome, HasSubstr("sharedMemory = false, control = false"));
}

TEST_F(Protocol, ABadRequestIsNamedChangesNothingAndKeepsTheConnection) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"hello = ()", "only the first"},
      {"createSurface = (surface = 1, width = 1, height = 1)", "surface"},
      {"createSurface = (surface = 0, width = 1, height = 1)", "surface"},
      {"createSurface = (surface = 2, width = -1, height = 1)", "from 1 to 32767"},
      {"createSurface = (surface = 2, width = 9999, height = 9999)", "quota of 33554432"},
      {"destroySurface = 2", "surface"},
      {R"(writePixels = (surface = 1, pixels = (width = 1, height = 1, data = "argb")))", "format"},
      {R"(writePixels = (surface = 1, pixels = (width = 1, height = 1, data = "a")))",
       "whole rows"},
      {R"(writePixels = (surface = 1, pixels = (width = 1, height = 1, firstRow = 4294967295,
                                                format = a8, data = "a")))",
       "no part of an image"},
      {"writePixels = (surface = 1, pixels = (width = 1, height = 1, sharedRows = 1))",
       "no descriptor"},
      {"readPixels = (surface = 1, x = 2147483647, width = 2, height = 1)", "do not lie inside"},
      {"extendShape = (shape = 1, trapezoids = [1, 2, 3])", "multiple of 10"},
      {"destroyShape = 1", "shape"},
      {"composite = (target = 2)", "target"},
      {"composite = (target = 1, shape = 5)", "shape"},
      {"composite = (target = 1, clip = (surface = 5))", "clip"},
      {"composite = (target = 1, mask = (surface = 5))", "mask"},
      {"composite = (target = 1, source = (linear = (x1 = 1)))", "stop"},
      {"composite = (target = 1, source = (surface = 1, transform = (xx = nan)))", "source"},
      {"configureWindow = (surface = 1, position = (x = -2147483648))", "limit is 16777216"},
      {"configureWindow = (surface = 1, title = \"" + std::string(1025, 'x') + "\")", "is 1024"},
      {"present = 1", "has no window"},
      {"info = void", "only the control socket"},
      {"screenshot = ()", "only the control socket"}};
  RawClient client = greeted();
  client.send(message(kWriteOk));
  for (const auto& [request, cause] : cases) {
    SCOPED_TRACE(request);
    const std::string reply = client.ask(message("(" + request + ")"));
    EXPECT_THAT(reply, HasSubstr("request = \"" + request.substr(0, request.find(' ')) + "\""));
    EXPECT_THAT(reply.substr(reply.find("cause")), HasSubstr(cause));
    expect_surface(client, "ok");
  }
}

TEST_F(Protocol, ValuesFromALaterVersionAreErrors) {
  RawClient client = greeted();
  for (const int op : {200, 256 + 3}) {
    const auto edit = [&](Requests requests) {
      requests[0].getComposite().setOp(static_cast<protocol::Operator>(op));
    };
    EXPECT_THAT(client.ask(message("(composite = (target = 1))", edit)), HasSubstr("\"op"));
  }
  const auto edit = [](Requests requests) {
    capnp::AnyStruct::Builder(requests[0]).getDataSection()[0] = 99;
  };
  EXPECT_THAT(client.ask(message("(sync = void)", edit)), HasSubstr("request 99"));
}

TEST_F(Protocol, AChainStopsAtItsFirstFailure) {
  RawClient client = greeted();
  const std::string clear = "(composite = (target = 1, op = clear), chained = true)";
  EXPECT_THAT(client.ask(message(kWriteOk + ", (present = 9), " + clear + ", " + clear)),
              HasSubstr("present"));
  expect_surface(client, "ok");
}

TEST_F(Protocol, SharedMemoryMustBeSealedAndLargeEnough) {
  const std::string request = message(
      "(writePixels = (surface = 1, pixels = (width = 2, height = 1, format = a8, "
      "sharedRows = 1)))");
  RawClient client = greeted();
  EXPECT_THAT(client.ask(request, memfd("no", 0)), HasSubstr("sealed against shrinking"));
  EXPECT_THAT(client.ask(request, memfd("n", F_SEAL_SHRINK)), HasSubstr("the memfd has 1"));
  client.send(request, memfd("ok", F_SEAL_SHRINK));
  expect_surface(client, "ok");

  for (int i = 0; i < 17; ++i) client.send(message(""), memfd("unclaimed", 0));
  EXPECT_THAT(client.reply(), HasSubstr("17 descriptors wait"));
}

TEST_F(Protocol, ABrokenFrameIsExplainedAndClosesOnlyItsConnection) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"GET / HTTP/1.1\r\n", "segments: the limit is 512"},
      {bytes_of({0xFFFFFFFF, 0}), "segments: the limit is 512"},
      {bytes_of({0, 0xFFFFFFFF}), "bytes: the limit is 16777216"},
      {bytes_of({0, 1, 400, 0x10000}), "out-of-bounds"},
      // Three words that claim to be a list of 100 million empty requests.
      {bytes_of({0, 3, 0, 0x10000, 1, 7, 100'000'000 << 2, 0}), "traversal limit"}};
  for (const auto& [bytes, cause] : cases) {
    RawClient client = greeted();
    EXPECT_THAT(client.ask(bytes), testing::AllOf(HasSubstr(cause), HasSubstr("fatal = true")));
    EXPECT_EQ(client.reply(), "closed");
  }
}

TEST_F(Protocol, NoDamagedMessageHarmsTheDaemon) {
  const std::string sound = message(kWriteOk + R"(,
      (extendShape = (shape = 1, trapezoids = [0, 65536, 0, 0, 0, 1, 99999, 0, 99999, 1])),
      (composite = (target = 1, shape = 1, clip = (surface = 1), mask = (surface = 1),
                    source = (radial = (r1 = 2, stops = [(), (offset = 1)]), transform = ()))),
      (configureWindow = (surface = 1, position = (), title = "t")), (present = 1))");
  std::mt19937 engine(1);
  for (int round = 0; round < 300; ++round) {
    std::string damaged = sound;
    for (int i = 0; i < 4; ++i) {
      damaged[8 + engine() % (damaged.size() - 8)] = static_cast<char>(engine());
    }
    RawClient client = greeted();
    client.send(damaged + bytes_of({0xFFFFFFFF, 0}));
    while (client.reply() != "closed") {
    }
  }
  EXPECT_TRUE(daemon.process().running());
}

TEST_F(Protocol, StalledClientsDelayNoOneAndLoseNothing) {
  RawClient halfway = greeted();
  const std::string bytes = message(kWriteOk);
  halfway.send(bytes.substr(0, 13));
  RawClient deaf = greeted();
  deaf.send(message(R"((createSurface = (surface = 2, width = 1000, height = 1000)),
                       (readPixels = (surface = 2, width = 1000, height = 1000)))"));

  expect_to_work(display);
  expect_to_work(connect(daemon.address()));

  halfway.send(bytes.substr(13));
  expect_surface(halfway, "ok");
  EXPECT_THAT(deaf.reply(), HasSubstr("firstRow = 0"));
}

TEST_F(Protocol, TheRecipeInTheManualDrawsATriangle) {
  const std::string manual = read_file(TRAPEZE_SOURCE "/docs/protocol.md");
  const std::size_t start = manual.find("```sh\n") + 6;
  const std::string recipe = manual.substr(start, manual.find("```", start) - start);
  const Outcome outcome =
      run({"bash", "-eo", "pipefail", "-c", "cd \"$0\"\n" + recipe, TRAPEZE_SOURCE},
          {"TRAPEZE_DISPLAY=" + daemon.address()});
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  // The pixel centres with x < y. The letter X is the byte 0x58, and the dot 0x2e.
  EXPECT_THAT(outcome.output, HasSubstr("\"....X...XX..XXX.\""));
}

template <typename Wire>
std::vector<std::string> hyphenated_names() {
  std::vector<std::string> names;
  for (const auto enumerant : capnp::Schema::from<Wire>().getEnumerants()) {
    std::string& name = names.emplace_back();
    for (const char letter : enumerant.getProto().getName()) {
      if (std::isupper(letter) != 0) name += '-';
      name += static_cast<char>(std::tolower(letter));
    }
  }
  return names;
}

TEST(Schema, EnumsHaveTheOrderOfThePlainValues) {
  const auto names = [](const auto& table) {
    std::vector<std::string> result(table.size());
    for (std::size_t i = 0; i < table.size(); ++i) result[i] = table[i].name;
    return result;
  };
  EXPECT_EQ(hyphenated_names<protocol::Operator>(), names(operators()));
  EXPECT_EQ(hyphenated_names<protocol::Format>(), names(kFormats));
}

}  // namespace
}  // namespace trapeze::test
