// What becomes of HTML that is beyond the subset. `browser_test.cpp` has the layout.

#include <trapeze/error.h>

#include "blocks.h"

#include <gmock/gmock.h>

namespace trapeze::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> warnings_for(const std::string& body) {
  return warnings_of(Svg::parse(page(with_blocks(body))));
}

TEST(SvgHtml, ASwitchTakesItsFallbackOnlyBeyondTheSubset) {
  const auto either = [](const std::string& html) {
    return "<switch>" + label(html) + box(20, 20, 5, 5) + "</switch>";
  };
  expect_alike(with_blocks(either("a")), box(0, 0, 10, 10));
  for (const auto& [html, cause] :
       {std::pair("a<img src='a.png'/>", "<img>"),
        {"<p style='float:left'>a</p>", "float: left"},
        {"<p style='display:grid'>a</p>", "display: grid"},
        {"<table><tr><td colspan='33'>a</td></tr></table>", "colspan 33"}}) {
    expect_alike(with_blocks(either(html)), box(20, 20, 5, 5));
    EXPECT_THAT(warnings_for(either(html)),
                ElementsAre(HasSubstr(
                    cause + std::string(" is not supported in <foreignObject>, so its fallback"))));
  }
}

TEST(SvgHtml, WithNoFallbackTheRestIsDrawn) {
  const std::string body = label("a<video/>");
  expect_alike(with_blocks(body), box(0, 0, 10, 10));
  EXPECT_THAT(warnings_for(body), ElementsAre(HasSubstr("<video> is not supported")));
}

TEST(SvgHtml, ALookThatIsNotSupportedWarnsAndKeepsTheText) {
  const std::string body =
      "<switch>" + label("<div style='box-shadow:1px 1px red'>a</div>") + "<g/></switch>";
  expect_alike(with_blocks(body), box(0, 0, 10, 10));
  EXPECT_THAT(warnings_for(body), ElementsAre(HasSubstr("box-shadow")));
}

TEST(SvgHtml, GeneratedContentWarnsWhereItWouldShow) {
  const std::string rules = "<style>p::before{content:'x'}div:after{content:''}</style>";
  EXPECT_THAT(warnings_for(rules + label("<p>a</p>")), ElementsAre(HasSubstr("content")));
  EXPECT_THAT(warnings_for(rules + label("a")), ElementsAre());
}

TEST(SvgHtml, ItIsClippedToItsBoxUnlessItMayOverflow) {
  expect_alike(with_blocks(label("abc", "x='5' width='15' height='6'")), box(5, 0, 15, 6));
  expect_alike(with_blocks("<style>#a{width:15px;height:6px}</style>" + label("abc", "id='a'")),
               box(0, 0, 15, 6));
  expect_alike(with_blocks(label("abc", "x='5' width='15' height='6' overflow='visible'")),
               box(5, 0, 30, 10));
}

TEST(SvgHtml, DeepNestingIsLaidOutOnceOrRefused) {
  const auto nested = [](int depth) {
    std::string html = "a";
    for (int i = 0; i < depth; ++i)
      html = fmt::format("<div style='display:{}'>{}</div>",
                         i % 3 == 0   ? "table"
                         : i % 3 == 1 ? "inline-block"
                                      : "flex",
                         html);
    return with_blocks(label(html));
  };
  expect_alike(nested(200), box(0, 0, 10, 10));
  EXPECT_THAT([&] { render(nested(300)); }, testing::ThrowsMessage<Error>(HasSubstr("256")));
}

}  // namespace
}  // namespace trapeze::test
