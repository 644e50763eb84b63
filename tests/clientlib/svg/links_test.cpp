#include <trapeze/image_file.h>

#include "render.h"
#include "support/process.h"

#include <gmock/gmock.h>
#include <sys/stat.h>

namespace trapeze::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// The drawing is in `art`, beside `other`. Each has a black image.
class SvgLinks : public testing::Test {
 protected:
  SvgLinks() {
    Image black({1, 1}, Format::xrgb32);
    for (const char* name : {"art", "art/sub", "art2", "other"}) {
      std::filesystem::create_directory(folder / name);
      write_png(black, folder / name + "/a b.png");
    }
  }

  Svg read(const std::string& body, const SvgOptions& options = {},
           const std::string& prolog = "") const {
    write_file(folder / "art/main.svg", prolog + page(body));
    return Svg::read(folder / "art/main.svg", options);
  }

  static std::string image(const std::string& url) {
    return "<image width='8' height='8' href='" + url + "'/>";
  }

  static void expect_drawn(const Svg& drawing, const std::string& plain = box(0, 0, 8, 8)) {
    EXPECT_THAT(warnings_of(drawing), testing::IsEmpty());
    EXPECT_TRUE(render(drawing) == render(plain));
  }

  static void expect_left_out(const Svg& drawing, const std::string& cause) {
    EXPECT_THAT(warnings_of(drawing), ElementsAre(HasSubstr(cause)));
    EXPECT_TRUE(render(drawing) == render(""));
  }

  const TemporaryFolder folder;
};

TEST_F(SvgLinks, FilesComeFromTheDrawingsFolderOrAResourceFolder) {
  for (const std::string& url : {std::string("a b.png"), std::string("sub\\a%20b.png?v=2"),
                                 "file://" + folder / "art/sub/../a b.png"}) {
    expect_drawn(read(image(url)));
  }
  const SvgOptions options{.resource_folders = {folder / "other"}};
  expect_drawn(read(image("../other/a b.png"), options));
  expect_drawn(Svg::parse(page(image("a b.png")), "text", options));
}

TEST_F(SvgLinks, NoWayLeadsOutOfThoseFolders) {
  std::filesystem::create_directory_symlink(folder / "other", folder / "art/door");
  ASSERT_EQ(mkfifo((folder / "art/pipe").c_str(), 0600), 0);
  for (const std::string& url :
       {std::string("../other/a b.png"), std::string("%2e%2e/art2/a b.png"),
        std::string("door/a b.png"), std::string("a b.png%00.txt"), std::string("pipe"),
        std::string("sub"), folder / "other/a b.png"}) {
    expect_left_out(read(image(url)), "no such file in the drawing's folder");
  }
  expect_left_out(Svg::parse(page(image(folder / "art/a b.png"))), "no such file");
  for (const char* url :
       {"https://host.invalid/a.png", "//host.invalid/a.png", "file://host.invalid/a.png"}) {
    expect_left_out(read(image(url)), "nothing is fetched");
  }
}

TEST_F(SvgLinks, ExternalEntitiesAreNotReadEvenFromThere) {
  write_file(folder / "art/part.xml", box(0, 0, 8, 8));
  write_file(folder / "art/part.dtd", "<!ENTITY part \"" + box(0, 0, 8, 8) + "\">");
  expect_left_out(read("&part;", {}, "<!DOCTYPE svg [<!ENTITY part SYSTEM 'part.xml'>]>"),
                  "external entities");
  expect_left_out(read("&part;", {}, "<!DOCTYPE svg SYSTEM 'part.dtd'>"), "&part; is not declared");
}

TEST_F(SvgLinks, ADrawingIsAnImageThatLinksToNothing) {
  const std::string inner = "<svg viewBox='0 0 2 1'>" + box(0, 0, 9, 9) + "</svg>";
  write_file(folder / "art/inner.svgz", run({"gzip"}, {}, inner).output);
  expect_drawn(read("<g fill='red'>" + image("inner.svgz") + "</g>"), box(0, 2, 8, 4));
  expect_drawn(read(image("data:,%3Csvg%3E%3Crect width=\"100%25\" height=\"8\"/%3E%3C/svg%3E")));
  expect_left_out(read(image("main.svg")), "may not link to files");
  write_file(folder / "art/inner.svg", "<svg>\n<g>");
  expect_left_out(read(image("inner.svg")), "inner.svg:2: broken XML");
}

TEST_F(SvgLinks, AReferenceIsFollowedFromTheFileThatMakesIt) {
  const auto ink = [](const std::string& color) {
    return "<linearGradient id='ink'><stop stop-color='" + color + "'/></linearGradient>";
  };
  write_file(folder / "art/sub/parts.svg", page(ink("red") + "<g id='a'>" + box(0, 0, 8, 8) +
                                                box(8, 0, 8, 8, "fill='url(#ink)'") + "</g>"));
  expect_drawn(read(ink("blue") + "<use href='sub/parts.svg#a' fill='url(#ink)'/>"),
               box(0, 0, 8, 8, "fill='blue'") + box(8, 0, 8, 8, "fill='red'"));
  write_file(folder / "art/loop.svg", page("<use id='a' href='main.svg#a'/>"));
  expect_left_out(read("<use id='a' href='loop.svg#a'/>"), "leads back");
}

TEST_F(SvgLinks, StyleSheetsImportFromTheirOwnFolders) {
  write_file(folder / "art/sub/a.css", "@import url(b.css); @import 'a.css';");
  write_file(folder / "art/sub/b.css", "\xEF\xBB\xBFpath { fill: red }");
  const std::string red = box(0, 0, 8, 8, "fill='red'");
  expect_drawn(read("<style>@import 'sub/a.css';</style>" + box(0, 0, 8, 8)), red);
  expect_drawn(read(box(0, 0, 8, 8), {}, "<?xml-stylesheet href='sub/a.css' type='text/css'?>"),
               red);
}

}  // namespace
}  // namespace trapeze::test
