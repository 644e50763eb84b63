#include <trapeze/trapeze.h>

#include "installed.h"
#include "support/running_daemon.h"

#include <gmock/gmock.h>
#include <hb.h>

#include <array>
#include <cmath>
#include <future>

namespace trapeze {
namespace {

using test::installed;
using Drawing = std::function<void(Canvas&)>;

constexpr Size kSize{240, 160};
constexpr Color kPaper = Color::rgb(0xF0E0C0);

Image draw(const Drawing& drawing, const std::shared_ptr<Device>& device = memory_device()) {
  const Surface surface(device, kSize);
  Canvas canvas(surface);
  canvas.set_source(kPaper);
  canvas.paint();
  canvas.set_source(Color{20, 40, 160, 200});
  drawing(canvas);
  return surface.read();
}

Image blank() {
  return draw([](Canvas&) {});
}

// Under `setting`, the text draws something, and the same as its path.
void expect_as_path(
    const Text& text, Point origin, const Drawing& setting = [](Canvas&) {}) {
  const Image actual = draw([&](Canvas& canvas) {
    setting(canvas);
    canvas.fill(text, origin);
  });
  EXPECT_FALSE(actual == blank());
  EXPECT_TRUE(actual == draw([&](Canvas& canvas) {
                setting(canvas);
                canvas.fill(text.path(origin));
              }))
      << text.utf8() << " at " << origin.x << ", " << origin.y;
}

// Glyphs at multiples of `step`, where rounding to quarters leaves them.
Text spaced(const std::string& string, double size, double step) {
  GlyphRun run = Text(string, installed("DejaVu Sans", size)).runs()[0];
  for (std::size_t i = 0; i < run.glyphs.size(); ++i)
    run.glyphs[i].position = {step * double(i), 0};
  return Text({run}, string);
}

TEST(Glyphs, EqualTheirOutlinesAtEverySubpixelPosition) {
  const Text text = spaced("g@W é&", 16, 20.25);
  for (const double x : {-3.0, -2.75, -2.5, -2.25}) {
    for (const double y : {9.0, 9.25, 9.5, 9.75}) expect_as_path(text, {x, y});
  }
}

TEST(Glyphs, GoToTheNearestQuarterOfAPixel) {
  const Text text = spaced("R", 16, 0);
  EXPECT_TRUE(draw([&](Canvas& canvas) {
                canvas.fill(text, {-0.37, 20.88});
              }) == draw([&](Canvas& canvas) {
                canvas.fill(text.path({-0.25, 21}));
              }));
}

TEST(Glyphs, FollowTheStateAsAPathDoes) {
  const Drawing settings[] = {
      [](Canvas& c) { c.set_edges(Edges::sharp); },
      [](Canvas& c) { c.set_depth(Depth::four); },
      [](Canvas& c) { c.set_depth(Depth::sixteen); },
      [](Canvas& c) { c.set_stripes(Stripes::rgb); },
      [](Canvas& c) { c.set_stripes(Stripes::vertical_bgr); },
      [](Canvas& c) { c.set_flatness(2); },
      [](Canvas& c) { c.set_operator(Operator::in); },
      [](Canvas& c) { c.set_operator(Operator::src); },
      [](Canvas& c) {
        c.set_transform({2, 0, 0, -1, 3, 90});
      },
      [](Canvas& c) {
        c.clip(Path().add_circle({{60, 30}, 25}));
      },
      [](Canvas& c) {
        c.set_source(Source::linear({}, {99, 0}, {{0, {}}, {1, {255, 0, 0}}}));
      }};
  const Text text = spaced("Sage", 32, 30.25);
  for (const Drawing& setting : settings) {
    SCOPED_TRACE(&setting - settings);
    expect_as_path(text, {10.5, 40.25}, setting);
  }
}

TEST(Glyphs, LargeOrTurnedAreShapesInTheirExactPlaces) {
  expect_as_path(Text("Ag", installed("DejaVu Sans", 256)), {-30.0625, 150.0625});
  expect_as_path(Text("Skewed", installed("DejaVu Sans")), {10.0625, 30}, [](Canvas& canvas) {
    canvas.concat({1, 0.25, 0.5, 1});
  });
  expect_as_path(Text("Leaning", installed("DejaVu Sans"), {.glyph_transform = {1, 0, -0.25, 1}}),
                 {10.0625, 30});
}

TEST(Glyphs, OfNoSizeOrOutOfViewAreAnEmptyShape) {
  const Font font = installed("DejaVu Sans");
  const Drawing nothings[] = {[&](Canvas& c) {
                                c.fill_text("a😀", {9, 30}, installed("DejaVu Sans", 0));
                              },
                              [&](Canvas& c) {
                                c.fill_text("a😀", {1e300, -1e300}, font);
                              },
                              [&](Canvas& c) {
                                c.fill_text("", {9, 30}, font);
                              },
                              [&](Canvas& c) {
                                c.scale(1, 0);
                                c.fill_text("a😀", {9, 30}, font);
                              }};
  for (const Drawing& nothing : nothings) {
    EXPECT_TRUE(draw(nothing) == blank());
    EXPECT_TRUE(draw([&](Canvas& canvas) {
                  canvas.set_operator(Operator::in);
                  nothing(canvas);
                }) == Image(kSize));
  }
  EXPECT_THROW(draw([&](Canvas& c) { c.fill_text("a", {std::nan(""), 0}, font); }), Error);
}

/// Draws in memory, and counts the traffic in glyphs.
class CountingDevice final : public Device {
 public:
  void create_surface(SurfaceId id, Size size, Format format) override {
    inner_->create_surface(id, size, format);
  }
  void destroy_surface(SurfaceId id) override { inner_->destroy_surface(id); }
  void resize_surface(SurfaceId id, Size size) override { inner_->resize_surface(id, size); }
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) override {
    inner_->write_pixels(id, origin, pixels);
  }
  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) override {
    inner_->read_pixels(id, origin, pixels);
  }
  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) override {
    inner_->extend_shape(id, trapezoids);
  }
  void destroy_shape(ShapeId id) override { inner_->destroy_shape(id); }
  void composite(const Composite& request) override { inner_->composite(request); }
  void write_glyph(GlyphId id, const ImageView& coverage) override {
    ++written;
    inner_->write_glyph(id, coverage);
  }
  void destroy_glyph(GlyphId id) override {
    ++destroyed;
    inner_->destroy_glyph(id);
  }

  int written = 0;
  int destroyed = 0;

 private:
  std::shared_ptr<Device> inner_ = memory_device();
};

TEST(GlyphCache, SendsEachVisibleGlyphOnceForAllCanvases) {
  const auto device = std::make_shared<CountingDevice>();
  const Text text = spaced("ab ab xyz", 16, 50);
  for (int i = 0; i < 2; ++i) draw([&](Canvas& canvas) { canvas.fill(text, {0, 20}); }, device);
  EXPECT_EQ(device->written, 2);
}

TEST(GlyphCache, EvictionChangesNoByte) {
  const auto device = std::make_shared<CountingDevice>();
  const Text steady = spaced("steady", 16, 12.25);
  for (double size = 120; device->destroyed == 0; size += 1.0 / 64) {
    // The steady glyphs are cached, and already placed when the others overflow.
    const Text both({steady.runs()[0], spaced("MW@%QO", size, 9.25).runs()[0]});
    const Drawing drawing = [&](Canvas& canvas) {
      canvas.set_stripes(Stripes::rgb);
      canvas.fill(both, {5, 120});
    };
    ASSERT_TRUE(draw(drawing, device) == draw(drawing)) << size;
    ASSERT_LT(size, 128);
  }
}

TEST(GlyphCache, ATextTooLargeForItLooksTheSame) {
  // Each size has masks of its own. All but the last glyph pile up in one place.
  const Text last = spaced("g", 16, 0);
  GlyphRun dot = spaced(".", 16, 0).runs()[0];
  dot.glyphs[0].position = {100, 0};
  std::vector<GlyphRun> runs;
  for (std::uint32_t i = 0; i < limits::kGlyphs; ++i, dot.size += 1e-6) runs.push_back(dot);
  runs.push_back(last.runs()[0]);
  const auto left_part = [](const Text& text) {
    return draw([&](Canvas& canvas) {
      canvas.fill(text, {10.3, 20.6});
      canvas.set_source(kPaper);
      canvas.fill(Path().add_rect({100, 0, 140, 160}));
    });
  };
  EXPECT_TRUE(left_part(Text(runs)) == left_part(last));
}

TEST(Text, ThreadsShareFontsAndGetTheSameBytes) {
  const FontSet fonts{FontSources{}};
  const Drawing drawing = [&](Canvas& canvas) {
    canvas.fill_text("office سلام हिन्दी 😀", {4, 40}, Font("serif", 20, {}, fonts));
  };
  std::array<std::future<Image>, 4> results;
  for (auto& result : results)
    result = std::async(std::launch::async, [&] { return draw(drawing); });
  for (auto& result : results) EXPECT_TRUE(result.get() == draw(drawing));
}

TEST(Text, TheLocaleChangesNoByte) {
  const auto render = [](const std::string& locale) {
    const test::Outcome outcome =
        test::run({test::program("trapeze"), "render", TEXT_GALLERY, "-"}, {"LC_ALL=" + locale});
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return outcome.output;
  };
  EXPECT_TRUE(render("ja_JP.UTF-8") == render("C"));
}

TEST(Text, ScriptsUseTheFontsOfTheCommandLine) {
  const test::TemporaryFolder folder;
  const Font font = installed("Noto Serif", 20, {.weight = 700});
  std::filesystem::copy(font.typeface().file(), folder.path());
  std::filesystem::copy(installed("DejaVu Sans").typeface().file(), folder.path());
  test::write_file(folder / "a.trap",
                   "surface s 240 160\ncolor #F0E0C0\npaint\nfont 'Noto Sans' 20\ncolor black\n"
                   "font-features smcp\nsave\nfont-features\nrestore\ntext 5 30 'Two\\nlines'");
  const test::Outcome outcome =
      test::run({test::program("trapeze"), "render", "--font-dir", folder.path(), folder / "a.trap",
                 folder / "a.png", "--no-system-fonts", "--font-alias", "default=Noto Serif"});
  ASSERT_EQ(outcome.errors, "");
  EXPECT_TRUE(read_image(folder / "a.png") == draw([&](Canvas& canvas) {
                canvas.set_source(Color{});
                canvas.fill(Text("Two\nlines", font, {.features = {"smcp"}}), {5, 30});
              }));
}

TEST(Text, ScriptsPrintMetrics) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "a.trap",
                   "surface s 1 1\nfont 'Noto Sans' 1000\nfont-metrics\ntext-metrics l");
  // The numbers are those of the font's hhea, OS/2, hmtx and glyf tables.
  EXPECT_EQ(
      test::run({test::program("trapeze"), "render", folder / "a.trap", folder / "a.png"}).output,
      "ascent 1069 descent 293 line-height 1362 x-height 536 cap-height 714 family Noto Sans\n"
      "advance 258 bounds 85 -760 88 760\n");
}

TEST(ColorGlyphs, BitmapsKeepTheirColorsWithinTheirBounds) {
  const Text square("🟥", installed("Noto Color Emoji", 40));
  const Rect bounds = square.bounds();
  const Image image = draw([&](Canvas& canvas) {
    canvas.fill(square, {20 - bounds.x, 20 - bounds.y});
  });
  const Premultiplied middle = image.pixel(20 + int(bounds.width / 2), 20 + int(bounds.height / 2));
  EXPECT_GT(middle.red(), 200);
  EXPECT_LT(middle.blue(), 80);
  EXPECT_EQ(image.pixel(21 + int(bounds.width), 40), premultiply(kPaper));
}

TEST(ColorGlyphs, SrcAndClearTouchOnlyWhatTheyCover) {
  const Text square("🟥", installed("Noto Color Emoji", 40));
  const auto drawn_with = [&](Operator op) {
    return draw([&](Canvas& canvas) {
      canvas.set_operator(op);
      canvas.fill(square, {20, 60});
    });
  };
  EXPECT_TRUE(drawn_with(Operator::src) == drawn_with(Operator::over));
  EXPECT_TRUE(drawn_with(Operator::clear) == drawn_with(Operator::out_reverse));
  EXPECT_EQ(drawn_with(Operator::clear).pixel(45, 45), Premultiplied{});
}

TEST(ColorGlyphs, ARefusedOneLeavesTheCanvasAsItWas) {
  const Text square("🟥", installed("Noto Color Emoji", 40));
  const Path disc = Path().add_circle({{50, 50}, 30});
  EXPECT_TRUE(draw([&](Canvas& canvas) {
                canvas.set_operator(Operator::multiply);
                canvas.scale(1e102, 1e102);
                EXPECT_THROW(canvas.fill(square, {0, 0}), Error);
                canvas.reset_transform();
                canvas.fill(disc);
              }) == draw([&](Canvas& canvas) {
                canvas.set_operator(Operator::multiply);
                canvas.fill(disc);
              }));
}

TEST(Glyphs, OnesThatADisplayRefusedAreSentAgain) {
  const test::RunningDaemon daemon({"--headless", "--client-memory", "1"});
  const auto display = connect(daemon.address());
  const Text word("WAVE", installed("DejaVu Sans", 60));
  const Drawing write = [&](Canvas& canvas) { canvas.fill(word, {9, 90}); };
  {
    Canvas canvas(Surface(display, kSize));
    std::vector<Surface> ballast;
    const auto fill_quota = [&] {
      for (int i = 0; i < 10000; ++i) {
        ballast.emplace_back(display, Size{16, 16}, Format::a8);
        display->sync();
      }
    };
    ASSERT_THROW(fill_quota(), Error);
    write(canvas);
    ASSERT_THROW(display->sync(), Error);
  }
  // Freeing the surface that was refused is no second error.
  EXPECT_TRUE(draw(write, display) == draw(write));
}

std::string big_endian(std::initializer_list<unsigned> words) {
  std::string bytes;
  for (const unsigned word : words)
    bytes += {static_cast<char>(word >> 8), static_cast<char>(word)};
  return bytes;
}

// The bytes of a font, with more tables.
std::string with_tables(const Typeface& typeface,
                        const std::map<std::string, std::string>& tables) {
  hb_blob_t* file = hb_blob_create_from_file(typeface.file().c_str());
  hb_face_t* face = hb_face_create(file, 0);
  hb_face_t* builder = hb_face_builder_create();
  const auto add = [&](hb_tag_t tag, hb_blob_t* table) {
    hb_face_builder_add_table(builder, tag, table);
    hb_blob_destroy(table);
  };
  std::array<hb_tag_t, 64> tags{};
  unsigned count = tags.size();
  hb_face_get_table_tags(face, 0, &count, tags.data());
  for (const hb_tag_t tag : std::span(tags).first(count))
    add(tag, hb_face_reference_table(face, tag));
  for (const auto& [tag, bytes] : tables) {
    add(hb_tag_from_string(tag.c_str(), 4),
        hb_blob_create(bytes.data(), unsigned(bytes.size()), HB_MEMORY_MODE_READONLY, {}, {}));
  }
  hb_blob_t* built = hb_face_reference_blob(builder);
  std::string bytes(hb_blob_get_data(built, nullptr), hb_blob_get_length(built));
  for (hb_blob_t* blob : {built, file}) hb_blob_destroy(blob);
  for (hb_face_t* each : {builder, face}) hb_face_destroy(each);
  return bytes;
}

TEST(ColorGlyphs, LayersTakeThePaletteOrTheSourceAndFadeAsOne) {
  const Text ring = spaced("O", 64, 0);
  const Text cross = spaced("X", 64, 0);
  const auto index = [](const Text& text) { return text.runs()[0].glyphs[0].index; };
  // Glyph 5 becomes a red O under an X in the text's own colour.
  const std::string layers =
      big_endian({0, 1, 0, 14, 0, 20, 2, 5, 0, 2, index(ring), 0, index(cross), 0xFFFF});
  const std::string palette = big_endian({0, 1, 1, 1, 0, 14, 0, 0x0000, 0xFFFF});
  const test::TemporaryFolder folder;
  test::write_file(folder / "a.ttf",
                   with_tables(ring.runs()[0].typeface, {{"COLR", layers}, {"CPAL", palette}}));
  const Text layered({GlyphRun{Typeface(folder / "a.ttf"), 64, {{5}}}});

  for (const Operator op : {Operator::over, Operator::in}) {
    EXPECT_TRUE(draw([&](Canvas& canvas) {
                  canvas.set_operator(op);
                  canvas.fill(layered, {20, 80}, 0.5);
                }) == draw([&](Canvas& canvas) {
                  canvas.set_operator(op);
                  canvas.begin_group();
                  canvas.save();
                  canvas.set_source(Color::rgb(0xFF0000));
                  canvas.fill(ring.path({20, 80}));
                  canvas.restore();
                  canvas.fill(cross.path({20, 80}));
                  canvas.end_group(0.5);
                }));
  }
}

TEST(ColorGlyphs, TooManyLayersOrPointsAreRefused) {
  const Text sign = spaced("@", 64, 0);
  const GlyphRun& run = sign.runs()[0];
  const test::TemporaryFolder folder;
  const auto load = [&](unsigned count, unsigned glyph) {
    std::string layers = big_endian({0, 1, 0, 14, 0, 20, count, 5, 0, count});
    for (unsigned i = 0; i < count; ++i) layers += big_endian({glyph, 0xFFFF});
    test::write_file(folder / "a.ttf", with_tables(run.typeface, {{"COLR", layers}}));
    return Typeface(folder / "a.ttf").is_colored(5);
  };
  constexpr unsigned kBlank = 0xFFFE;
  EXPECT_TRUE(load(4096, kBlank));
  EXPECT_THAT([&] { load(4097, kBlank); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("limit of 4096 layers")));
  EXPECT_THAT([&] { load(4096, run.glyphs[0].index); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("limit of 262144 points")));
}

TEST(FontSizes, AreRefusedPastTheLimit) {
  const Text text = spaced("a", 1e12, 0);
  const auto is_refused =
      testing::ThrowsMessage<Error>(testing::HasSubstr("limit of 1000000000000"));
  EXPECT_THAT([] { spaced("a", 2e12, 0); }, is_refused);
  EXPECT_THAT([&] { Text({GlyphRun{text.runs()[0].typeface, 2e12, {{5}}}}); }, is_refused);
}

TEST(ColorGlyphs, AnSbixBitmapAtItsOwnSizeIsItsPixels) {
  Image picture({8, 8});
  for (int i = 0; i < 64; ++i) picture.set_pixel(i % 8, i / 8, {0xFF000000 | i * 0x030201U});
  const std::vector<std::byte> png = encode_png(picture);
  // One strike of 16 pixels to the em, in which only glyph 1 has data.
  constexpr unsigned kOffsets = 8000;
  constexpr unsigned kStart = 4 + 4 * kOffsets;
  std::string table = big_endian({1, 1, 0, 1, 0, 12, 16, 72});
  for (unsigned i = 0; i < kOffsets; ++i) {
    table += big_endian({0, i < 2 ? kStart : kStart + 8 + unsigned(png.size())});
  }
  table += big_endian({0, 0}) + "png ";
  table.append(reinterpret_cast<const char*>(png.data()), png.size());
  const test::TemporaryFolder folder;
  test::write_file(folder / "a.ttf",
                   with_tables(installed("DejaVu Sans").typeface(), {{"sbix", table}}));
  const Text text({GlyphRun{Typeface(folder / "a.ttf"), 16, {{1}}}});
  EXPECT_TRUE(draw([&](Canvas& canvas) {
                canvas.fill(text, {20, 28});
              }) == draw([&](Canvas& canvas) {
                canvas.set_source({Surface(canvas.target().device(), picture), {20, 20}});
                canvas.paint();
              }));
}

}  // namespace
}  // namespace trapeze
