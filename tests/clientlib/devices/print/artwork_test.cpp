// Real pictures go through `trapeze render`, and outside programs draw the files again.

#include <trapeze/image_file.h>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "proof.h"

namespace trapeze::test {
namespace {

namespace fs = std::filesystem;

/// The share of the pixels that may differ. Where edges coincide, a screen lets through some of
/// what lies below them and a finer grid does not, which touches up to 0.7% of an icon.
constexpr double kArtworkMatch = 0.01;

std::vector<fs::path> files_in(const fs::path& folder, const std::string& extension) {
  std::vector<fs::path> found;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == extension && !entry.is_symlink()) found.push_back(entry.path());
  }
  std::ranges::sort(found);
  return found;
}

/// At least 95% of the files match in each viewer. Those that do not leave their pictures behind.
void expect_proofs_to_match(const std::vector<fs::path>& files, const Command& options) {
  ASSERT_FALSE(files.empty());
  std::array<std::size_t, kViewers.size()> matches{};
  for (const fs::path& file : files) {
    SCOPED_TRACE(file);
    const TemporaryFolder folder;
    for (const std::string name : {"a.png", "a.pdf", "a.ps"}) {
      Command command{"env", "--chdir", GALLERY, program("trapeze"), "render", file, folder / name};
      command.insert(command.end(), options.begin(), options.end());
      ASSERT_EQ(run(command).status, 0);
    }
    output_of({"qpdf", "--check", folder / "a.pdf"});
    const Image expected = read_image(folder / "a.png");
    for (std::size_t i = 0; const Viewer& viewer : kViewers) {
      const Image actual = proof(viewer, folder / fmt::format("a{}", viewer.extension));
      const double share = mismatch(actual, expected);
      matches[i++] += share <= kArtworkMatch ? 1 : 0;
      if (share <= kArtworkMatch) continue;
      const std::string stem = file.stem();
      const std::string name = fmt::format("{}-{}{}.png", stem, viewer.name, viewer.extension);
      write_png(actual, name);
      write_png(expected, stem + "-expected.png");
      fmt::print("{}: {:.2f}% of the pixels differ\n", name, 100 * share);
    }
  }
  for (std::size_t i = 0; i < kViewers.size(); ++i) {
    fmt::print("{} {}: {} of {} match\n", kViewers[i].name, kViewers[i].extension, matches[i],
               files.size());
    EXPECT_GE(matches[i] * 100, files.size() * 95);
  }
}

TEST(PrintedArtwork, TheGalleryMatchesItsPngs) {
  std::vector<fs::path> scripts = files_in(GALLERY, ".trap");
  // This one shows the moiré of sampling at 96 pixels to the inch, which paper does not have.
  EXPECT_EQ(std::erase(scripts, GALLERY "/quality.trap"), 1U);
  expect_proofs_to_match(scripts, {});
}

TEST(PrintedArtwork, TangoIconsMatchTheirPngs) {
  const std::vector<fs::path> icons = files_in("/usr/share/icons/Tango/scalable", ".svg");
  const std::size_t step = std::getenv("TRAPEZE_ALL_ICONS") != nullptr ? 1 : 10;
  std::vector<fs::path> sample;
  for (std::size_t i = 0; i < icons.size(); i += step) sample.push_back(icons[i]);
  expect_proofs_to_match(sample, {"--width", "128"});
}

TEST(PrintedArtwork, AnSvgKeepsItsTrueSizeItsVectorsAndItsSafeLinks) {
  const TemporaryFolder folder;
  write_file(folder / "a.svg", R"svg(<svg width="210mm" height="297mm">
    <pattern id="p" width="9" height="9" patternUnits="userSpaceOnUse"><circle r="6"/></pattern>
    <mask id="m"><circle cx="50" cy="50" r="40" fill="#fc0"/></mask>
    <a href="https://example.org/"><rect width="99" height="99" fill="url(#p)" mask="url(#m)"/></a>
    <a href="javascript:go()"><rect x="200" width="9" height="9"/></a></svg>)svg");
  const std::string pdf = folder / "a.pdf";
  output_of({program("trapeze"), "render", folder / "a.svg", pdf});
  EXPECT_THAT(output_of({"pdfinfo", pdf}), testing::HasSubstr("595.276 x 841.89 pts (A4)"));
  EXPECT_THAT(output_of({"pdfimages", "-list", pdf}), testing::Not(testing::HasSubstr(" image ")));
  EXPECT_THAT(output_of({"pdfinfo", "-url", pdf}),
              testing::AllOf(testing::HasSubstr("https://example.org/"),
                             testing::Not(testing::HasSubstr("go()"))));
}

TEST(PrintedArtwork, RenderPassesItsOptionsOn) {
  const TemporaryFolder folder;
  write_file(folder / "a.trap", "surface a 96 48\npaint\noperator xor\nfill M0,0 L48,0 0,24 z\n");
  const auto render = [&](const std::string& name, Command command) {
    command.insert(command.begin(),
                   {program("trapeze"), "render", folder / "a.trap", folder / name});
    output_of(command);
    return folder / name;
  };
  EXPECT_THAT(output_of({"pdfimages", "-list", render("a.pdf", {"--resolution", "192"})}),
              testing::ContainsRegex("image +96 +48 .* 192 +192"));
  EXPECT_THAT(output_of({"pdfinfo", render("a.PDF", {"--width", "960"})}),
              testing::HasSubstr("720 x 360 pts"));
  constexpr std::size_t kBitDepth = 24;
  EXPECT_EQ(read_file(render("a.png", {"--gray"})).substr(kBitDepth, 2), std::string("\x08\0", 2));
  EXPECT_EQ(read_file(render("a.png", {"--one-bit"})).substr(kBitDepth, 2),
            std::string("\x01\0", 2));
}

}  // namespace
}  // namespace trapeze::test
