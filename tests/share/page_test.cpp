// The page, in Chromium.

#include <csignal>

#include "bench/browser.h"
#include "share/shared_display.h"

namespace trapeze::test {
namespace {

class Page : public Shared {
 protected:
  /// Chromium's own screenshot of the canvas, so it checks the layout too.
  Image shown() {
    const auto box =
        browser.evaluate("document.querySelector('canvas').getBoundingClientRect().toJSON()");
    const auto shot = browser.call("Page.captureScreenshot", {{"clip",
                                                               {{"x", box["x"]},
                                                                {"y", box["y"]},
                                                                {"width", box["width"]},
                                                                {"height", box["height"]},
                                                                {"scale", 1}}}});
    const std::string png = run({"base64", "-d"}, {}, shot["data"]).output;
    return decode_image(std::as_bytes(std::span(png)));
  }

  void expect_pixels(WindowId window = WindowId::none) {
    wait_until("the page has the display's pixels", [&] {
      const Image page = shown();
      const Image display = control.screenshot(window);
      return page.size() == display.size() && std::ranges::equal(page.bytes(), display.bytes());
    });
  }

  void click(Offset pixel, const std::string& button = "left") {
    browser.button(true, pixel, button);
    browser.button(false, pixel, button);
  }

  enum Held : std::uint8_t { kControl = 2, kShift = 8 };
  void press(const std::string& key, const std::string& code, int held = 0) {
    bench::Browser::Json event{
        {"type", "keyDown"}, {"key", key}, {"code", code}, {"modifiers", held}};
    if (held == kControl) event["windowsVirtualKeyCode"] = static_cast<int>(code.back());
    if (held != kControl && key.size() <= 2) event["text"] = key;
    browser.call("Input.dispatchKeyEvent", event);
    event["type"] = "keyUp";
    browser.call("Input.dispatchKeyEvent", event);
  }

  std::string text_of(const std::string& id) {
    return browser.evaluate("document.getElementById('" + id + "').textContent");
  }

  WindowInfo await_windows(std::size_t count) {
    const auto has_them = [&](const DisplayInfo& info) { return info.windows.size() == count; };
    return control.wait_until(has_them, kPatience).value().windows.back();
  }

  bench::Browser browser{{1100, 800}};
};

TEST_F(Page, DrivesNotesThroughAMenuTypingAndPastingAndShowsItsPixels) {
  control.set_screen({1000, 700}, 1);
  const std::string file = private_file("notes.txt", "one");
  const Process notes({program("trapeze-notes"), file}, {"TRAPEZE_DISPLAY=" + daemon.address()});
  const WindowInfo main = await_windows(2);
  const Share share(daemon);
  browser.watch(share.url);

  press("a", "KeyA", kControl);
  click(main.position + Offset{300, 200}, "right");
  const WindowInfo menu = await_windows(3);
  expect_pixels();
  click(menu.position + Offset{20, 28 + 14});
  browser.await("navigator.clipboard.readText().then((text) => text === 'one')");
  await_windows(2);

  press("ü", "BracketLeft");
  press("Ж", "Semicolon", kShift);
  browser.call("Input.imeSetComposition",
               {{"text", "にほん"}, {"selectionStart", 3}, {"selectionEnd", 3}});
  browser.call("Input.insertText", {{"text", "日本"}});
  press("Enter", "Enter");
  browser.evaluate("navigator.clipboard.writeText('سلام ✓')");
  press("v", "KeyV", kControl);
  control.wait_until_idle(kPatience, main.id);
  wait_until("it is saved", [&] {
    press("s", "KeyS", kControl);
    return read_file(file) == "üЖ日本\nسلام ✓";
  });
  click(main.position + Offset{300, 200});
  browser.await("document.querySelector('canvas').style.cursor === 'text'");
  expect_pixels();
}

TEST_F(Page, PassesOnEachKindOfInputFromAPictureThatIsScaledToFit) {
  browser.call("Emulation.setDeviceMetricsOverride",
               {{"width", 390}, {"height", 700}, {"deviceScaleFactor", 3}, {"mobile", true}});
  const Share share(daemon);
  browser.watch(share.url);
  EXPECT_EQ(browser.evaluate("document.querySelector('canvas').clientWidth"), 390);
  EXPECT_EQ(browser.evaluate("document.documentElement.scrollWidth"), 390);

  click({47, 59}, "middle");
  expect_input("button 2 down 7,9\nbutton 2 up 7,9\n");
  const auto [x, y] = browser.locate({140, 100});
  browser.call("Input.dispatchMouseEvent",
               {{"type", "mouseWheel"}, {"x", x}, {"y", y}, {"deltaX", 0}, {"deltaY", 240}});
  wait_until("the wheel turns", [&] { return take_input().starts_with("wheel 0,"); });
  press("PageDown", "PageDown");
  press("!", "Digit1", kShift);
  press("с", "KeyC", kControl);
  expect_input(
      "page-down down\npage-down up\n1 down\ntext '!'\n1 up\ncontrol+c down\ncontrol+c up\n");

  // As a phone's keyboard does it.
  browser.evaluate(
      "document.execCommand('insertText', false, 'hi'); document.execCommand('delete')");
  expect_input("text 'hi'\nbackspace down\nbackspace up\n");
  const auto [other_x, other_y] = browser.locate({200, 120});
  browser.call("Input.dispatchTouchEvent",
               {{"type", "touchStart"},
                {"touchPoints",
                 {{{"x", x}, {"y", y}, {"id", 0}}, {{"x", other_x}, {"y", other_y}, {"id", 1}}}}});
  expect_input("finger down 100,50\nfinger down 160,70\n");
}

TEST_F(Page, ListsTitlesAsTextAndShowsOneWindowUntilItCloses) {
  const Share share(daemon);
  browser.watch(share.url);
  EXPECT_EQ(text_of("windows"), "Whole screen<img src=x onerror=alert(1)>");
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('img[src=x]').length"), 0);

  browser.evaluate(
      "{ const picker = document.querySelector('select'); picker.value = 1; "
      "picker.dispatchEvent(new Event('change')) }");
  expect_pixels(WindowId{1});
  const Window menu = app.open(WindowRole::popup, app.window, {30, 30}, {100, 20, 0, 0});
  browser.await(
      "document.querySelector('canvas').getContext('2d').getImageData(110, 30, 1, 1).data.join() "
      "=== '255,0,0,255'");
  click({110, 30});
  expect_input("button 1 down 10,10\nbutton 1 up 10,10\n");
  control.close(WindowId{1});
  expect_pixels();
}

TEST_F(Page, SaysWhenItIsDisconnectedAndComesBackOverTls) {
  browser.call("Security.setIgnoreCertificateErrors", {{"ignore", true}});
  Command options{"--token-file", private_file("token", std::string(32, 't')), "--credentials",
                  credentials()};
  std::optional<Share> share(std::in_place, daemon, options);
  EXPECT_THAT(share.value().url, testing::StartsWith("https://"));
  browser.watch(share.value().url);
  options.insert(options.end(),
                 {"--web", fmt::format("127.0.0.1:{}", Share::port_of(share.value().url))});

  share.reset();
  browser.await("document.getElementById('trouble').checkVisibility()");
  EXPECT_EQ(text_of("status"), "Disconnected");
  app.show(app.window, kBlue);
  share.emplace(daemon, options);
  expect_pixels();
  EXPECT_EQ(text_of("status"), "Live");

  daemon.process().signal(SIGKILL);
  browser.await("document.getElementById('cause').textContent.startsWith('The display says')");
}

}  // namespace
}  // namespace trapeze::test
