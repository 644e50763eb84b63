// Chromium draws the same files, and is what HTML labels and colour glyphs are held to.

#include <trapeze/image_file.h>

#include "bench/browser.h"
#include "blocks.h"

namespace trapeze::test {
namespace {

constexpr Size kCell{120, 100};
constexpr int kColumns = 6;

Image in_chromium(const std::string& svg, Size size) {
  bench::Browser browser(size);
  const auto levels = browser
                          .evaluate(fmt::format(R"((async () => {{
    const image = new Image();
    image.src = 'data:image/svg+xml,' + encodeURIComponent({});
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    return [...new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer)];
  }})())",
                                                bench::Browser::Json(svg).dump()))
                          .get<std::vector<std::uint32_t>>();
  Image image(size);
  for (int i = 0; i < size.width * size.height; ++i)
    image.set_pixel(i % size.width, i / size.width,
                    premultiply(std::bit_cast<Color>(levels.at(i))));
  return image;
}

/// Each of `cells` gives no warning, draws something, and differs from Chromium's picture in no
/// more than so many pixels.
void expect_as_in_chromium(const std::string& rules, const std::vector<std::string>& cells,
                           int allowed) {
  const Size size{kColumns * kCell.width, (int(cells.size()) / kColumns + 1) * kCell.height};
  const auto corner = [](int i) {
    return Offset{i % kColumns * kCell.width, i / kColumns * kCell.height};
  };
  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{}' height='{}'><style>{}</style>"
      "<rect width='100%' height='100%' fill='#fff'/>",
      size.width, size.height, rules);
  for (int i = 0; const std::string& cell : cells) {
    const Offset at = corner(i++);
    svg += fmt::format("<g transform='translate({} {})'>{}</g>", at.x, at.y, cell);
  }
  svg += "</svg>";
  const Svg drawing = Svg::parse(svg);
  EXPECT_EQ(warnings_of(drawing), std::vector<std::string>());
  const Image actual = render(drawing);
  const Image expected = in_chromium(svg, size);

  for (int i = 0; i < std::ssize(cells); ++i) {
    int inked = 0;
    int wrong = 0;
    for (int j = 0; j < kCell.width * kCell.height; ++j) {
      const Offset at = corner(i) + Offset{j % kCell.width, j / kCell.width};
      const Premultiplied a = actual.pixel(at.x, at.y);
      const Premultiplied b = expected.pixel(at.x, at.y);
      inked += b.argb != 0xFFFFFFFF ? 1 : 0;
      // Only an edge that is more than half a pixel away differs by this much.
      const int tolerance = actual.pixel(std::max(at.x - 1, 0), at.y) == a ? 40 : 140;
      wrong += std::max({std::abs(a.red() - b.red()), std::abs(a.green() - b.green()),
                         std::abs(a.blue() - b.blue())}) > tolerance
                   ? 1
                   : 0;
    }
    EXPECT_GT(inked, 0) << cells[i];
    EXPECT_LE(wrong, allowed) << cells[i];
  }
  if (!testing::Test::HasFailure()) return;
  const std::string test = testing::UnitTest::GetInstance()->current_test_info()->name();
  write_png(actual, test + "-actual.png");
  write_png(expected, test + "-expected.png");
}

TEST(BesideChromium, HtmlLabelsAreLaidOutAlike) {
  std::vector<std::string> cells;
  for (const char* html : {
           "  one  two\n three four five six ",
           "a<br/>b<br/><br/>c<br/>",
           "<div style='text-align:center'>ab cd efg hi jk l</div>",
           "<div style='text-align:right;line-height:2'>abcdef ghijkl</div>",
           "<div style='white-space:pre'>a  b\n c</div><div style='white-space:nowrap'>abcde fghij "
           "klmno</div>",
           "<div style='width:40px;overflow-wrap:break-word'>abcdefg</div><div "
           "style='width:40px'>abcdefg h</div>",
           "<p>a</p><p style='margin-top:20px'>b</p><div><p style='color:red'>c</p></div>",
           "<div style='margin:4px;padding:3px 6px;border:2px solid blue;background:#fc0'>ab</div>",
           "<div "
           "style='width:50%;margin:auto;background:#0cf;height:30px;box-sizing:border-box;padding:"
           "5px'>a</div>",
           "a<span style='font-size:20px;color:red'>b</span><span "
           "style='background:#0f0;padding:2px 4px'>I I</span>c",
           "<div style='line-height:30px'>a<span style='vertical-align:5px'>b</span>c</div>d",
           "a<div style='display:inline-block;background:#f88;padding:2px'>b<br/>c</div>d",
           "<div "
           "style='display:flex;align-items:center;justify-content:center;height:80px;background:#"
           "ddd'><div>ab<br/>c</div></div>",
           "<div "
           "style='display:flex;justify-content:space-between;align-items:flex-end;height:40px'><"
           "span>a</span><span>b<br/>b</span>c</div>",
           "<div "
           "style='display:flex;flex-direction:column;align-items:center;gap:4px'><div>ab</"
           "div><div>abcd</div></div>",
           "<div style='display:flex'><div "
           "style='flex-grow:1;background:#0f0'>I</div><div>b</div></div>",
           "<div style='display:flex;align-items:unsafe center;justify-content:unsafe "
           "center;width:1px;height:1px;padding-top:40px;margin-left:49.5px'>"
           "<div style='font-size:0;text-align:center'><div "
           "style='display:inline-block;font-size:10px;line-height:1.2;white-space:nowrap'>abc</"
           "div></div></div>",
           "<div "
           "style='display:table-cell;white-space:nowrap;line-height:1.4;max-width:200px;text-"
           "align:center'><span><p style='margin:0'>ab<br/>abcd</p></span></div>",
           "<div style='display:table;white-space:break-spaces;width:60px;max-width:60px'>abc def "
           "gh</div>",
           "<div "
           "style='display:table-cell;width:80px;height:60px;vertical-align:middle;text-align:"
           "center;background:#ddd'>ab</div>",
           "<table><tr><td>a</td><td "
           "bgcolor='lime'>III</td></tr><tr><td>ab<br/>c</td><td>d</td></tr></table>",
           "<table style='border-collapse:collapse'><tr><td style='border:1px solid red'>a</td><td "
           "style='border:1px solid red'>b</td></tr></table>",
           "<u>I I</u> <s>I I</s><div style='font-size:30px;text-decoration:underline overline "
           "line-through'><br/> I</div>",
           "<table border='1' "
           "style='border-collapse:collapse'><tr><td>a</td><th>b</th></tr></table><hr size='1'/>a",
           "<table style='width:96px'><col width='60'/><tr><td>a</td><td "
           "bgcolor='lime'>I</td></tr></table>"
           "<table style='width:96px'><tr><td width='70%'>a</td><td "
           "bgcolor='lime'>I</td></tr></table>"
           "<table style='width:96px;table-layout:fixed'><tr><td>abc d</td><td "
           "bgcolor='lime'>I</td></tr></table>",
           "<table><tr><td colspan='2' bgcolor='tan'>IIIIIIII</td></tr><tr><td rowspan='2' "
           "bgcolor='lime'>I</td><td>a</td></tr><tr><td>b</td></tr></table>",
           "<div style='display:flex;column-gap:9px'><p>a</p><p style='margin:auto'>b</p></div>"
           "<div style='display:flex'><div style='flex:1;background:tan'>III</div><div "
           "style='flex:1'>b</div></div>"
           "<div "
           "style='display:flex;flex-flow:column;row-gap:3px'><span>a</span><span>b</span></div>",
           "<div style='padding-inline:4px "
           "8px;margin-block:3px;background:tan;white-space-collapse:preserve'>I  I</div>"
           "<div style='height:5px;overflow-y:hidden'>a</div><div "
           "style='transform:scale(2);transform-origin:0 0'>a</div>",
           "abcd ef/ghij /klmn.opq-rst",
           "<ol type='I' reversed=''><li>a</li><li value='3'>b</li><li>c</li></ol>",
           "<ol><li>a</li><li>b<ol start='9'><li>c</li></ol></li></ol>",
           "<ul style='list-style:square'><li>ab</li><li>cd</li></ul>",
           "<style>i:dir(rtl){color:red}i::-moz-focus-inner{color:blue}</style><div dir='rtl'><i "
           "style='font-style:normal'>abc</i> de</div><div style='display:none'>a</div><div "
           "style='visibility:hidden'>a</div>b",
           "<div style='overflow:hidden;width:25px;height:15px;opacity:.5'>abcd ef</div>",
           "<font color='red' style='font-size:20px'>a</font><hr/>b",
       }) {
    cells.push_back(label(html, "x='10' y='5' width='100' height='90'"));
  }
  expect_as_in_chromium(font_face("Blocks", "blocks.woff2"), cells, 4);
}

TEST(BesideChromium, SpareRoomInFlexBoxesAndTablesIsSharedAlike) {
  const std::string rules =
      ".r,.c,.m{display:flex} .c{flex-direction:column} .m{place-items:center;place-content:center}"
      ".g{flex:1} .t{background:tan} .l{background:lime} .h{height:80px}";
  std::vector<std::string> cells;
  for (const char* html : {
           "<div class='r'><div class='m t'>I</div><div>a<br/>b<br/>c</div></div>",
           "<div class='r h'><div class='c t'><div>I</div><div class='m g l'>I</div></div></div>",
           "<div class='c h'><div class='m g t'>I<br/>I</div><div class='m g l'>I</div></div>",
           "<div class='c t' "
           "style='min-height:70px;justify-content:space-between'><div>I</div>I</div>",
           "<div class='m t' style='min-height:50px'>I</div>",
           "<div class='c h'><div>a</div><div style='margin-top:auto'>b</div></div>",
           "<div class='c' "
           "style='height:10px;margin-top:30px;justify-content:center'>a<p>b</p></div>",
           "<div class='r' style='align-items:baseline'>a<div style='font-size:30px'>b</div></div>",
           "a<div style='display:inline-flex;height:50px;align-items:flex-end'>b</div>",
           "<div class='r'><div class='g t' style='max-width:20px'>I</div><div class='g "
           "l'>I</div></div>",
           "<div class='r' dir='rtl'><div style='margin-left:9px'>a</div><div class='g "
           "t'>I</div></div>",
           "<table><col class='l'/><tfoot><tr><td>a</td></tr></tfoot><thead "
           "class='t'><tr><td>I</td>"
           "<td>I</td></tr></thead><tr><td>I</td><td>II</td></tr></table>",
           "<table class='h'><tr style='height:20px' "
           "class='t'><td>I</td></tr><tr><td>a</td></tr></table>",
           "<table><tr><td class='t' style='width:100%'>I</td><td>a</td></tr></table>",
           "<table><tr><td class='t' style='width:75%'>I</td><td>a</td></tr></table>",
           "<table style='border-collapse:collapse'><col/><col class='l'/><thead "
           "class='t'><tr><td>I</td><td>I</td></tr></thead><tr><td>I</td><td>I</td></tr></table>",
           "<table align='center'><tr><td>a</td></tr></table>",
           "<span style='font-size:30px;text-decoration:underline rgb(255 0 0) solid'>I I</span>",
       }) {
    cells.push_back(label(html, "x='10' y='5' width='100' height='90'"));
  }
  expect_as_in_chromium(font_face("Blocks", "blocks.woff2") + rules, cells, 4);
}

TEST(BesideChromium, CssPlacesAndColoursAShapeAlike) {
  const std::string rules =
      "@layer b,a; @layer a{.l{fill:red} .i{fill:red!important}} @layer b{rect.l{fill:tan} "
      ".i{fill:tan!important}}"
      ".u{fill:lime} @layer c{rect.u.u{fill:red}}"
      "@supports (fill:red) and (not (-moz-x:1)){.s{fill:red}} @supports not "
      "(fill:red){.s{fill:tan}}"
      "@supports (-moz-appearance:none) or (-ms-x:1){.s{fill:tan}}"
      "@media (prefers-reduced-motion){.m{fill:tan}}"
      "@media screen and (prefers-reduced-motion: no-preference){.m{stroke:red}}"
      "@-moz-keyframes k{to{fill:tan}} @-webkit-keyframes k{to{fill:red}} svg{--k:k 0s forwards}";
  std::vector<std::string> cells;
  for (const char* style : {
           "transform:translate(2%,3em)",
           "transform-box:fill-box;transform:rotate(90deg) translateX(-50%) scale(80%,50%)",
           "transform-box:fill-box;transform:scale(2) translate(calc(10% + 2px),calc(1px - 25%))",
           "transform:translate3d(9px,5px,7px) translateZ(0) scale3d(1.5,1,3) rotateZ(10deg)",
           "-webkit-transform:scale(2);-webkit-clip-path:inset(5px)",
           "color-scheme:dark;--c:light-dark(red,rgb(0,0,255));fill:var(--c)",
           "color-scheme:light dark;fill:light-dark(red,blue)",
           "fill:GrayText",
           "animation:var(--k)",
           "-webkit-animation:k 0s both",
           "' class='l",
           "' class='i",
           "' class='u",
           "' class='s",
           "' class='m",
       }) {
    cells.push_back(fmt::format("<rect x='20' y='20' width='30' height='20' style='{}'/>", style));
  }
  expect_as_in_chromium(rules, cells, 4);
}

TEST(BesideChromium, EachPaintOfAColourGlyphIsDrawnAlike) {
  std::vector<std::string> cells;
  for (const char letter : std::string_view("abcdefghijklm"))
    cells.push_back(
        fmt::format("<text x='20' y='74' fill='#080' style='font:80px Own'>{}</text>", letter));
  expect_as_in_chromium(font_face("Own", "colored.ttf"), cells, 30);
}

}  // namespace
}  // namespace trapeze::test
