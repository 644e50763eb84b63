// Recordings, as Chromium's decoder plays them.

#include <csignal>
#include <filesystem>

#include "bench/browser.h"
#include "share/shared_display.h"

namespace trapeze::test {
namespace {

class Recording : public Shared {
 protected:
  /// The colours of those pixels in each frame, with repeats left out.
  std::vector<std::string> play(const std::string& file, const std::string& pixels) {
    // Only a secure page has the decoder, and one on loopback counts.
    const Share share(daemon);
    bench::Browser browser({100, 100});
    browser.watch(share.url);
    std::vector<std::string> frames =
        browser.evaluate(fmt::format(R"((async () => {{
        const decoder = new ImageDecoder({{type: 'image/png', data: Uint8Array.from(atob('{}'), (c) => c.charCodeAt(0))}});
        await decoder.tracks.ready;
        await decoder.completed;
        const context = new OffscreenCanvas(640, 480).getContext('2d'), frames = [];
        for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack.frameCount; ++frameIndex) {{
          context.drawImage((await decoder.decode({{frameIndex}})).image, 0, 0);
          frames.push({}.map(([x, y]) => context.getImageData(x, y, 1, 1).data.slice(0, 3).join()).join(' '));
        }}
        return frames;
      }})())",
                                     run({"base64", "-w0", file}).output, pixels));
    frames.erase(std::unique(frames.begin(), frames.end()), frames.end());
    return frames;
  }
};

TEST_F(Recording, HasExactPixelsWithThePointerAndARingWhileAButtonIsDown) {
  app.show(app.window, {1, 2, 3});
  const std::string file = folder / "film.png";
  Process recorder({program("trapeze"), "record", file, "--display", daemon.address()});
  wait_until("it has begun", [&] { return std::filesystem::exists(file); });
  app.show(app.window, {250, 251, 7});
  control.inject(
      {.kind = Event::Kind::button_down, .position = {100, 100}, .button = Button::left});
  recorder.signal(SIGINT);
  ASSERT_EQ(recorder.finish().status, 0);

  // A corner of the window, the inside of the arrow, and the ring's stroke.
  const std::vector<std::string> frames = play(file, "[[41, 51], [103, 108], [86, 100]]");
  EXPECT_EQ(frames.front(), "1,2,3 1,2,3 1,2,3");
  EXPECT_EQ(frames.back(), "250,251,7 0,0,0 247,103,7");
}

TEST_F(Recording, OfAFailedTestEndsWithItsLastPicture) {
  const std::string file = folder / "film.png";
  const std::string script =
      private_file("s.trap", "window w 300 300\ncolor #0a141e\npaint\npresent\nevents\n");
  const Outcome outcome =
      run({program("trapeze"), "with", "--size", "640x480", "--record", file, "--", "sh", "-c",
           R"("$0" run "$1" & "$0" move $("$0" wait) 0 0; exit 3)", program("trapeze"), script});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(play(file, "[[5, 5]]"),
              testing::AllOf(testing::SizeIs(testing::Gt(1)), testing::Contains("10,20,30")));
  EXPECT_THAT(run({program("trapeze"), "record", folder / "film.gif"}).errors,
              testing::HasSubstr("end the name in .png"));
}

}  // namespace
}  // namespace trapeze::test
