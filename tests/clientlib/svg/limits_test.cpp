// Each limit refuses by name in a process that has 1 GiB of address space, and 2 s of processor
// time. The system ends one that takes more, however busy the machine is.

#include <trapeze/image_file.h>

#include "render.h"
#include "support/process.h"
#include "support/sanitizers.h"

#include <gmock/gmock.h>

namespace trapeze::test {
namespace {

std::string times(int count, const std::string& text) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

// In `text`, {0} counts from zero and {1} from one.
std::string series(int count, const std::string& text) {
  std::string all;
  for (int i = 0; i < count; ++i) all += fmt::format(fmt::runtime(text), i, i + 1);
  return all;
}

class SvgLimit : public testing::Test {
 protected:
  void expect_refusal(const std::string& file, const std::string& cause, int width = 40) const {
    write_file(folder / "a.svg", file);
    Command command{program("trapeze"),   "render", folder / "a.svg", "-", "--width",
                    std::to_string(width)};
    if (!kSanitized) command.insert(command.begin(), {"prlimit", "--as=1073741824", "--cpu=2"});
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, 1) << cause;
    EXPECT_THAT(outcome.errors, testing::HasSubstr(cause));
    EXPECT_TRUE(outcome.output.empty());
  }

  static std::string filtered(const std::string& primitives) {
    return "<filter id='f'>" + primitives + "</filter>" +
           box(0, 0, 40, 40, "id='r' filter='url(#f)'");
  }

  static std::string kernel(int side, const std::string& more = "") {
    return fmt::format("<feConvolveMatrix order='{}' kernelMatrix='{}' {}/>", side,
                       times(side * side, "1 "), more);
  }

  const TemporaryFolder folder;
  const std::string square = box(0, 0, 40, 40);
};

TEST_F(SvgLimit, Size) {
  // Compressed files that are joined make one, here of 4 GiB.
  const std::string bomb = times(4096, run({"gzip"}, {}, std::string(1 << 20, ' ')).output);
  expect_refusal(bomb, "limit of 128 MiB");
  write_file(folder / "bomb.svgz", bomb);
  expect_refusal(page("<image href='bomb.svgz'/>"), "limit of 128 MiB");
  expect_refusal(page(times(1 << 20, "<g/>")), "1048576 elements");
  expect_refusal(page(times(1 << 18, "<g " + series(17, "a{}='' ") + "/>")), "4194304 attributes");
}

TEST_F(SvgLimit, LinkedFiles) {
  for (int i = 0; i < 16385; ++i) write_file(folder / std::to_string(i), "<svg/>");
  expect_refusal(page(series(16385, "<use href='{}'/>")), "16384 files");
}

TEST_F(SvgLimit, Entities) {
  const std::string laughs = "<!DOCTYPE svg [<!ENTITY e0 'aaaaaaaaaa'>" +
                             series(12, "<!ENTITY e{1} '" + times(10, "&e{0};") + "'>") + "]>";
  expect_refusal(laughs + page("&e12;"), "entities expand");
  expect_refusal(laughs + page("<g id='&e12;'/>"), "entities expand");
}

TEST_F(SvgLimit, Nesting) {
  expect_refusal(page(times(100000, "<g>")), "more than 256 deep");
  expect_refusal(page(series(300, "<use id='u{}' href='#u{}'/>")), "more than 256 deep");
  for (const std::string name : {"linearGradient", "pattern"}) {
    expect_refusal(page(series(300, "<" + name + " id='u{}' href='#u{}'/>") +
                        box(0, 0, 9, 9, "fill='url(#u0)'")),
                   "in a row");
  }
  expect_refusal(page("<style>" + times(99, "@media all{") + "</style>"), "more than 16 deep");
}

TEST_F(SvgLimit, FanOut) {
  const std::string copies = "references copy more than";
  const std::string leaf = "<g id='u30'>" + square + "</g>";
  const std::string uses =
      series(30, "<g id='u{0}'>" + times(9, "<use href='#u{1}'/>") + "</g>") + leaf;
  expect_refusal(page(uses), copies);
  // Elements that are not drawn earn no copies.
  expect_refusal(page("<defs>" + times(100000, "<g/>") + "</defs>" + uses), copies);
  const std::string dashes = times(100000, "1 ");
  expect_refusal(page("<g stroke-dasharray='" + dashes + "'>" + times(9999, "<g/>") + "</g>"),
                 copies);
  expect_refusal(page("<style>g{fill:url(#" + dashes + ")}</style>" + times(9999, "<g/>")), copies);
  const auto each_level = [&](const std::string& open, const std::string& close,
                              const std::string& use) {
    const std::string user = "<path d='M0 0h9v9h-9z' " + use + "='url(#u{1})'/>";
    return page(series(30, "<" + open + " id='u{0}'>" + times(2, user) + "</" + close + ">") +
                box(0, 0, 9, 9, use + "='url(#u0)'"));
  };
  expect_refusal(each_level("pattern width='1' height='1'", "pattern", "fill"), copies);
  expect_refusal(each_level("marker", "marker", "marker-mid"), copies);
  expect_refusal(each_level("mask", "mask", "mask"), copies);
  expect_refusal(each_level("clipPath", "clipPath", "clip-path"), copies);
  expect_refusal(
      page(series(30,
                  "<filter id='f{0}'><feImage href='#r{1}'/><feImage href='#r{1}'/></filter>"
                  "<rect id='r{0}' width='9' height='9' filter='url(#f{0})'/>")),
      copies);
  expect_refusal(page("<g style='--v15:1;" + series(15, "--v{0}:" + times(9, "var(--v{1})") + ";") +
                      "fill:var(--v0)'/>"),
                 copies);
}

TEST_F(SvgLimit, Dashes) {
  const std::string pen = "' stroke='red' stroke-linecap='round' stroke-dasharray='.001'/>";
  expect_refusal(page("<path d='M0 0" + times(9999, "h40 -40") + pen), "2097152 dashes");
  expect_refusal(page(times(9999, "<path d='M0 0h40" + pen)), "2097152 dashes");
}

TEST_F(SvgLimit, Styles) {
  expect_refusal(page("<style>a " + times(20, "g ") + "{fill:red}</style>" + times(60, "<g>") +
                      times(60, "</g>")),
                 "steps to apply");
  expect_refusal(page("<style>" + times(1 << 21, "a{} ") + "</style>"), "steps to apply");
  expect_refusal(page("<style>" + std::string(17 << 20, ' ') + "</style>"), "limit of 16 MiB");
}

TEST_F(SvgLimit, Images) {
  const std::vector<std::byte> png = encode_png(Image({4096, 4096}, Format::a1), Tones::one_bit);
  for (int i = 0; i < 9; ++i)
    write_file(folder / std::to_string(i), {reinterpret_cast<const char*>(png.data()), png.size()});
  expect_refusal(page(series(9, "<image href='{}'/>")), "134217728 pixels");
}

TEST_F(SvgLimit, Layers) {
  expect_refusal(page(times(200, "<g opacity='.9'>" + square) + times(200, "</g>")),
                 "pixels at once", 1000);
}

TEST_F(SvgLimit, Text) {
  expect_refusal(page("<text id='t'>" + std::string(10000, 'n') + "</text><text>" +
                      times(100, "<tref href='#t'/>") + "</text>"),
                 "characters");
  expect_refusal(page("<text font-family='" + series(3000, "f{},") + "'>n</text>"),
                 "searches for fonts");
}

TEST_F(SvgLimit, Filters) {
  expect_refusal(page(filtered(times(257, "<feOffset/>"))), "256 primitives");
  expect_refusal(page(filtered(kernel(65))), "64 weights");
  expect_refusal(page(filtered(kernel(3, "kernelUnitLength='1e9'"))), "16777216 pixels");
  expect_refusal(page(filtered(times(4, kernel(64)))), "more work", 400);
  expect_refusal(page(filtered(kernel(32)) + times(9000, "<use href='#r'/>")), "filters together",
                 400);
}

}  // namespace
}  // namespace trapeze::test
