// ImageMagick writes the files, and is the decoder that ours is held to.

#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include "decode.h"
#include "reference/dice.h"
#include "support/process.h"

#include <gmock/gmock.h>

namespace trapeze {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string convert(const std::string& file, const test::Command& options, const char* format) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "in", file);
  test::Command command{"convert", folder / "in"};
  command.insert(command.end(), options.begin(), options.end());
  command.push_back(format + ":-"s);
  const test::Outcome outcome = test::run(command);
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  return outcome.output;
}

std::string jpeg_file(const test::Command& options = {}) {
  const std::vector<std::byte> png = encode_png(reference::Dice(1).image({37, 22}, Format::xrgb32));
  return convert({reinterpret_cast<const char*>(png.data()), png.size()}, options, "jpeg");
}

void expect_as_outside(const std::string& file, int tolerance = 0) {
  const Image actual = decode(file);
  const Image expected = decode(convert(file, {"-auto-orient", "-colorspace", "sRGB"}, "png24"));
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t i = 0; i < actual.bytes().size(); ++i) {
    ASSERT_NEAR(std::to_integer<int>(actual.bytes()[i]), std::to_integer<int>(expected.bytes()[i]),
                tolerance);
  }
}

std::string noise_as(const char* format, const test::Command& options) {
  const std::vector<std::byte> png = encode_png(reference::Dice(1).image({37, 22}, Format::argb32));
  return convert({reinterpret_cast<const char*>(png.data()), png.size()}, options, format);
}

TEST(OtherFormats, GifAndWebpDecodeAsOutsideAndRefuseACut) {
  for (const std::string& file :
       {noise_as("gif", {}), noise_as("gif", {"-interlace", "GIF"}), noise_as("webp", {}),
        noise_as("webp", {"-define", "webp:lossless=true"})}) {
    EXPECT_TRUE(decode(file) == decode(convert(file, {}, "png32")));
    EXPECT_EQ(measure_image(std::as_bytes(std::span(file))), (Size{37, 22}));
    for (const std::size_t size : {std::size_t{14}, file.size() / 2}) {
      EXPECT_THAT([&] { decode(file.substr(0, size)); },
                  ThrowsMessage<Error>(HasSubstr("damaged")));
    }
  }
}

TEST(Bmp, EachHeaderDepthAndCodingDecodesAsOutside) {
  const test::Command opaque{"-alpha", "off"};
  const auto colors = [](const char* count, const char* coding) {
    return test::Command{"-alpha", "off",     "-colors",   count,
                         "-type",  "palette", "-compress", coding};
  };
  for (const std::string& file :
       {noise_as("bmp", {}), noise_as("bmp2", opaque), noise_as("bmp3", opaque),
        noise_as("bmp2", colors("9", "none")), noise_as("bmp3", colors("2", "none")),
        noise_as("bmp3", colors("16", "none")), noise_as("bmp3", colors("200", "none")),
        noise_as("bmp3", colors("200", "rle"))}) {
    EXPECT_TRUE(decode(file) == decode(convert(file, {}, "png32")));
    EXPECT_THAT([&] { decode(file.substr(0, file.size() / 2)); },
                ThrowsMessage<Error>(HasSubstr("damaged BMP")));
  }
  expect_as_outside(noise_as("bmp", {"-alpha", "off", "-define", "bmp:subtype=RGB565"}), 1);
}

std::string avif_of(const std::string& png, test::Command options) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "in.png", png);
  options.insert(options.begin(), {"avifenc", "--lossless", "--speed", "9"});
  options.insert(options.end(), {folder / "in.png", folder / "out.avif"});
  EXPECT_EQ(test::run(options).status, 0);
  return test::read_file(folder / "out.avif");
}

TEST(Avif, ALosslessFileGivesItsPixelsUprightAndRefusesACut) {
  const std::string png = noise_as("png32", {});
  const std::string file = avif_of(png, {});
  EXPECT_TRUE(decode(file) == decode(png));
  EXPECT_TRUE(decode(avif_of(png, {"--irot", "1"})) ==
              decode(convert(png, {"-rotate", "-90"}, "png32")));
  EXPECT_TRUE(decode(avif_of(png, {"--irot", "3", "--imir", "1"})) ==
              decode(convert(png, {"-rotate", "90", "-flop"}, "png32")));
  EXPECT_THAT([&] { decode(file.substr(0, file.size() / 2)); },
              ThrowsMessage<Error>(HasSubstr("damaged or unsupported AVIF")));
}

// Ghostscript's profiles.
std::string profile(const std::string& name) {
  return "/usr/share/color/icc/ghostscript/" + name + ".icc";
}

Image in_srgb(const std::string& file) {
  return decode_image(std::as_bytes(std::span(file)), Profile::applied);
}

TEST(Profiles, ColoursAreConvertedAsOutsideAndOnlyOnRequest) {
  const std::string plain = noise_as("png24", {});
  const std::string png = convert(plain, {"-profile", profile("a98")}, "png24");
  for (const std::string& file :
       {png, convert(png, {}, "jpeg"), convert(png, {"-define", "webp:lossless=true"}, "webp"),
        jpeg_file({"-colorspace", "CMYK", "-profile", profile("default_cmyk")})}) {
    const Image actual = in_srgb(file);
    const Image expected = decode(convert(
        file, {"-black-point-compensation", "-profile", profile("srgb"), "-strip"}, "png24"));
    double error = 0;
    for (std::size_t i = 0; i < actual.bytes().size(); ++i)
      error += std::abs(std::to_integer<int>(actual.bytes()[i]) -
                        std::to_integer<int>(expected.bytes()[i]));
    EXPECT_LT(error / double(actual.bytes().size()), 1) << file.substr(0, 4);
    EXPECT_FALSE(actual == decode(file));
  }
  EXPECT_TRUE(in_srgb(avif_of(png, {})) == in_srgb(png));
  EXPECT_TRUE(decode(png) == decode(plain));
}

TEST(Profiles, ThatOfSrgbAndADamagedOneChangeNothing) {
  const std::string standard = jpeg_file({"-profile", profile("srgb")});
  EXPECT_TRUE(in_srgb(standard) == decode(standard));
  std::string damaged = jpeg_file({"-profile", profile("a98")});
  damaged.replace(damaged.find("acsp"), 4, "oops");
  EXPECT_TRUE(in_srgb(damaged) == decode(damaged));
}

std::string with_app1(std::string file, const std::string& segment) {
  return file.insert(2, "\xFF\xE1\0"s + static_cast<char>(segment.size() + 2) + segment);
}

// A directory with the image's width, and then its orientation.
std::string exif(int orientation, bool little_endian) {
  const auto number = [&](int value, int bytes) {
    std::string text(bytes, 0);
    for (int i = 0; i < bytes; ++i)
      text[little_endian ? i : bytes - 1 - i] = static_cast<char>(value >> 8 * i);
    return text;
  };
  const auto entry = [&](int tag, int value) {
    return number(tag, 2) + number(3, 2) + number(1, 4) + number(value, 2) + number(0, 2);
  };
  return "Exif\0\0"s + (little_endian ? "II" : "MM") + number(42, 2) + number(8, 4) + number(2, 2) +
         entry(0x100, 37) + entry(0x112, orientation) + number(0, 4);
}

void expect_error(const std::string& file, const std::string& cause) {
  EXPECT_THAT([&] { decode(file); }, ThrowsMessage<Error>(HasSubstr(cause)));
}

TEST(Jpeg, BaselineProgressiveAndGreyFilesDecodeAsOutside) {
  for (const char* interlace : {"None", "Plane"}) {
    for (const char* sampling : {"1x1", "2x1", "2x2", "4x1"})
      expect_as_outside(jpeg_file({"-interlace", interlace, "-sampling-factor", sampling}));
    expect_as_outside(jpeg_file({"-interlace", interlace, "-colorspace", "Gray"}));
  }
}

TEST(Jpeg, YcckAndCmykFilesDecodeAsOutside) {
  std::string file = jpeg_file({"-colorspace", "CMYK"});
  char& transform = file.at(file.find("Adobe") + 11);
  ASSERT_EQ(transform, 2);
  expect_as_outside(file, 1);
  transform = 0;
  expect_as_outside(file, 1);
}

TEST(Jpeg, EveryOrientationInEitherByteOrderComesUpright) {
  const std::string file = jpeg_file();
  for (int orientation = 1; orientation <= 8; ++orientation) {
    for (const bool little_endian : {false, true}) {
      const std::string tagged = with_app1(file, exif(orientation, little_endian));
      expect_as_outside(tagged);
      EXPECT_EQ(decode(tagged) == decode(file), orientation == 1);
      EXPECT_TRUE(decode(with_app1(tagged, "other metadata")) == decode(tagged));
    }
  }
}

TEST(Jpeg, BrokenMetadataAndPaddingLeaveThePixelsAlone) {
  const std::string file = jpeg_file();
  const std::string segment = exif(6, false);
  for (std::size_t size = 0; size < segment.size() - 6; ++size)
    EXPECT_TRUE(decode(with_app1(file, segment.substr(0, size))) == decode(file)) << size;
  EXPECT_TRUE(decode(with_app1(file, exif(9, true))) == decode(file));
  EXPECT_TRUE(decode(std::string(file).insert(file.size() - 2, 12, 0) + "more") == decode(file));
}

TEST(Jpeg, AFileCutAnywhereEndsTooSoon) {
  for (const char* interlace : {"None", "Plane"}) {
    const std::string file = jpeg_file({"-interlace", interlace});
    for (std::size_t size = 2; size < file.size(); ++size)
      expect_error(file.substr(0, size), "damaged JPEG: the file ends too soon");
  }
}

TEST(Jpeg, DamagedOversizedAndUnsupportedFilesNameTheCause) {
  const std::string file = jpeg_file();
  const auto with_frame = [&](const std::string& depth_and_size) {
    return std::string(file).replace(file.find("\xFF\xC0") + 4, 5, depth_and_size);
  };
  expect_error(with_frame("\x08\x00\x10\x90\x00"s), "each side must be from 1 to 32767");
  expect_error(with_frame("\x08\x70\x00\x70\x00"s), "the limit is 268435456 pixels");
  expect_error(with_frame("\x08\xFF\xFF\xFF\xFF"s), "oversized JPEG");
  expect_error(with_frame("\x08\x30\x00\x30\x00"s), "too short for 12288x12288 pixels");
  expect_error(with_frame("\x0C\x00\x16\x00\x25"s), "unsupported JPEG");
  expect_error(std::string(file).erase(file.size() - 300, 298), "premature end of data segment");
}

TEST(Jpeg, EndlessScansAreRefused) {
  std::string file = jpeg_file({"-colorspace", "Gray"});
  // As a progressive file, with a first scan of the means that may come any number of times.
  file[file.find("\xFF\xC0") + 1] = '\xC2';
  file.erase(file.find("\xFF\xDA"));
  for (int i = 0; i < 300; ++i) file += "\xFF\xDA\0\x08\x01\x01\0\0\0\0"s + std::string(20, 0);
  expect_error(file + "\xFF\xD9", "more than the limit of 256 scans");
}

}  // namespace
}  // namespace trapeze
