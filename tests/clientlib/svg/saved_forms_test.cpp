// One drawing, saved in the ways that people and their editors do, gives one PNG file.

#include "render.h"
#include "support/process.h"

#include <gmock/gmock.h>

namespace trapeze::test {
namespace {

class SavedForms : public testing::Test {
 protected:
  // The letters show whether the text was decoded, and the last path reaches the page's corner.
  const std::string body =
      "<style>#é { fill: teal }</style>\n<circle id='é' cx='20' cy='12' r='9.5'/>\n"
      "<use xlink:href='#é' x='-9'/><text y='34' font-size='12' font-family='DejaVu Sans'>é ü "
      "¿</text>\n" +
      box(36, 36, 4, 4);
  const std::string clean = page(body);

  Outcome draw(const std::string& bytes, const std::string& name = "a.svg") const {
    write_file(folder / name, bytes);
    return run({program("trapeze"), "render", folder / name, "-"});
  }

  void expect_clean(const std::string& bytes, const std::string& name = "a.svg") const {
    const Outcome outcome = draw(bytes, name);
    EXPECT_EQ(outcome.errors, "") << bytes;
    EXPECT_TRUE(outcome.output == expected) << bytes;
  }

  static std::string encoded(const std::string& text, const std::string& encoding) {
    const Outcome outcome = run({"iconv", "-f", "UTF-8", "-t", encoding}, {}, text);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return outcome.output;
  }

  static std::string declaration(const std::string& encoding) {
    return "<?xml version=\"1.0\" encoding=\"" + encoding + "\"?>\r\n";
  }

  void SetUp() override {
    ASSERT_THAT(expected, testing::StartsWith("\x89PNG"));
    ASSERT_NE(expected, draw(replaced(clean, "ü", "u")).output);
  }

  static std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != text.npos; at += to.size()) {
      text.replace(at, from.size(), to);
    }
    return text;
  }

  const TemporaryFolder folder;
  const std::string expected = draw(clean).output;
};

TEST_F(SavedForms, UnicodeIsToldByItsBytesWhateverItDeclares) {
  const std::string mark = "\xEF\xBB\xBF";
  expect_clean(mark + clean);
  expect_clean(declaration("utf-16") + clean);
  for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE"}) {
    expect_clean(encoded(mark + declaration("UTF-8") + clean, encoding));
    expect_clean(encoded(declaration("UTF-16") + clean, encoding));
  }
}

TEST_F(SavedForms, OtherEncodingsAreThoseDeclared) {
  for (const char* encoding : {"ISO-8859-1", "windows-1252", "macintosh", "GB18030"}) {
    expect_clean(encoded(declaration(encoding) + clean, encoding));
  }
  const std::string euro = replaced(clean, "ü", "€");
  for (const char* label : {"windows-1252", "ISO-8859-1"}) {
    EXPECT_TRUE(draw(encoded(declaration(label) + euro, "CP1252")).output == draw(euro).output);
  }
}

TEST_F(SavedForms, AnUndeclaredEncodingIsGuessedAloud) {
  const Outcome outcome = draw(encoded(clean, "CP1252"));
  EXPECT_TRUE(outcome.output == expected);
  EXPECT_THAT(outcome.errors, testing::HasSubstr("a.svg:1: the text is not UTF-8"));
}

TEST_F(SavedForms, TheNameAndThePackingDoNotMatter) {
  const std::string packed = run({"gzip"}, {}, clean).output;
  expect_clean(clean, "A.SVG");
  expect_clean(packed, "a.svgz");
  expect_clean(packed, "a.svg");
  expect_clean(clean, "A.SVGZ");
  for (const std::string& bytes : {clean, packed}) {
    EXPECT_TRUE(run({program("trapeze"), "render", "-", "-"}, {}, bytes).output == expected);
  }
  expect_clean("\r\n " + declaration("UTF-8") + replaced(clean, "\n", "\r\n") +
               std::string(2, '\0'));
}

TEST_F(SavedForms, NamespacesMayBeMissingPrefixedOrForeign) {
  expect_clean("<svg width='40' height='40'>" + body + "</svg>");
  const std::string prefixed = replaced(replaced(clean, "<", "<s:"), "<s:/", "</s:");
  expect_clean(replaced(prefixed, "xmlns=", "xmlns='urn:other' xmlns:s="));
  expect_clean(
      page("<sodipodi:namedview><circle r='30'/></sodipodi:namedview>"
           "<metadata><rdf:RDF/></metadata><circle xmlns='urn:other' r='30'/>"
           "<g inkscape:label='Layer' inkscape:opacity='0'>" +
           body + "</g>"));
}

TEST_F(SavedForms, EntitiesMayHoldValuesNamespacesAndElements) {
  expect_clean(
      "<!DOCTYPE svg PUBLIC '-//W3C//DTD SVG 1.1//EN' "
      "'http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd' ["
      "<!ENTITY ns 'http://www.w3.org/2000/svg'><!ENTITY side '40'><!ENTITY all \"" +
      body + "\">]><svg xmlns='&ns;' width='&side;' height='&side;'>&all;</svg>");
}

TEST_F(SavedForms, TheSizeMayComeFromTheViewBoxOrTheContent) {
  for (const std::string size :
       {"viewBox='0,0,40,40'", "width='100%' height='100%' viewBox='0 0 40 40'",
        "width='30pt' viewBox='0 0 40 40'", "height='40'", ""}) {
    expect_clean("<svg " + size + ">" + body + "</svg>");
  }
}

}  // namespace
}  // namespace trapeze::test
