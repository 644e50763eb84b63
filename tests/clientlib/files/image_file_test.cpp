#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include "decode.h"
#include "support/process.h"
#include "support/temporary_folder.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cmath>
#include <csignal>
#include <cstring>

namespace trapeze {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

// PNG files are put together here from the specification, without libpng.

enum ColorType { kGrey = 0, kRgb = 2, kPalette = 3, kGreyAlpha = 4, kRgba = 6 };

std::string big_endian(std::size_t value, int bytes) {
  std::string text;
  while (bytes-- > 0) text += static_cast<char>(value >> 8 * bytes);
  return text;
}

std::string chunk(const std::string& type, const std::string& data) {
  const std::string body = type + data;
  return big_endian(data.size(), 4) + body +
         big_endian(crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()), 4);
}

std::string png_file(Size size, int depth, ColorType type, bool interlaced,
                     const std::string& chunks, const std::string& rows) {
  uLongf length = compressBound(rows.size());
  std::string packed(length, 0);
  compress(reinterpret_cast<Bytef*>(packed.data()), &length,
           reinterpret_cast<const Bytef*>(rows.data()), rows.size());
  const std::string header = big_endian(size.width, 4) + big_endian(size.height, 4) +
                             big_endian(depth, 1) + big_endian(type, 1) + big_endian(interlaced, 3);
  return "\x89PNG\r\n\x1A\n" + chunk("IHDR", header) + chunks +
         chunk("IDAT", packed.substr(0, length)) + chunk("IEND", "");
}

struct Variety {
  static constexpr Size kSize{13, 11};

  ColorType type;
  int depth;
  bool interlaced = false;
  bool transparency = false;

  int channels() const { return std::array{1, 0, 3, 1, 2, 0, 4}[type]; }
  int sample(int x, int y, int channel) const {
    return (x * 7919 + y * 104729 + channel * 15485) % (1 << depth);
  }
  static Color palette(int i) {
    return {std::uint8_t(i * 3), std::uint8_t(255 - i), std::uint8_t(i * 7), std::uint8_t(i * 101)};
  }

  // The first pixel has the colour that a tRNS chunk makes transparent.
  Color expected(int x, int y) const {
    if (type == kPalette) {
      Color entry = palette(sample(x, y, 0));
      if (!transparency) entry.alpha = 255;
      return entry;
    }
    const auto level = [&](int channel) {
      return std::uint8_t(std::lround(sample(x, y, channel) * 255.0 / ((1 << depth) - 1)));
    };
    Color color =
        channels() < 3 ? Color{level(0), level(0), level(0)} : Color{level(0), level(1), level(2)};
    if (type == kGreyAlpha || type == kRgba) color.alpha = level(channels() - 1);
    if (transparency && sample(x, y, 0) == sample(0, 0, 0)) color.alpha = 0;
    return color;
  }

  std::string rows(Offset start, Offset step) const {
    std::string bytes;
    for (int y = start.y; y < kSize.height; y += step.y) {
      bytes += '\0';
      for (int x = start.x, used = 0; x < kSize.width; x += step.x) {
        for (int bit = 0; bit < channels() * depth; ++bit, ++used) {
          if (used % 8 == 0) bytes += '\0';
          const int value = sample(x, y, bit / depth) >> (depth - 1 - bit % depth) & 1;
          bytes.back() = static_cast<char>(bytes.back() | value << (7 - used % 8));
        }
      }
    }
    return bytes;
  }

  std::string file() const {
    std::string colors, alphas;
    for (int i = 0; type == kPalette && i < 1 << depth; ++i) {
      colors += big_endian(palette(i).red << 16 | palette(i).green << 8 | palette(i).blue, 3);
      alphas += big_endian(palette(i).alpha, 1);
    }
    for (int i = 0; type != kPalette && i < channels(); ++i)
      alphas += big_endian(sample(0, 0, i), 2);
    const std::string chunks = chunk("gAMA", big_endian(100000, 4)) +
                               (type == kPalette ? chunk("PLTE", colors) : "") +
                               (transparency ? chunk("tRNS", alphas) : "");
    const std::string adam7 = rows({0, 0}, {8, 8}) + rows({4, 0}, {8, 8}) + rows({0, 4}, {4, 8}) +
                              rows({2, 0}, {4, 4}) + rows({0, 2}, {2, 4}) + rows({1, 0}, {2, 2}) +
                              rows({0, 1}, {1, 2});
    return png_file(kSize, depth, type, interlaced, chunks, interlaced ? adam7 : rows({}, {1, 1}));
  }
};

// Every valid pair of a channel and an alpha.
Image all_levels(Format format = Format::argb32) {
  Image image({256, 256}, format);
  for (std::uint32_t alpha = 0; alpha < 256; ++alpha) {
    for (std::uint32_t x = 0; x < 256; ++x) {
      const std::uint32_t level = std::min(x, alpha);
      image.set_pixel(int(x), int(alpha), {alpha << 24 | level << 16 | (alpha - level) << 8});
    }
  }
  return image;
}

TEST(Png, EveryColourTypeAndDepthDecodesToItsSamples) {
  for (const ColorType type : {kGrey, kRgb, kPalette, kGreyAlpha, kRgba}) {
    for (const int depth : {1, 2, 4, 8, 16}) {
      if (type == kPalette ? depth == 16 : type != kGrey && depth < 8) continue;
      for (int options = 0; options < (type >= kGreyAlpha ? 2 : 4); ++options) {
        const Variety variety{type, depth, (options & 1) != 0, (options & 2) != 0};
        Image expected(Variety::kSize);
        for (int y = 0; y < Variety::kSize.height; ++y) {
          for (int x = 0; x < Variety::kSize.width; ++x) {
            expected.set_pixel(x, y, premultiply(variety.expected(x, y)));
          }
        }
        EXPECT_TRUE(decode(variety.file()) == expected) << type << " " << depth << " " << options;
      }
    }
  }
}

TEST(Png, ReadingBackRestoresEveryPixelOfEveryFormat) {
  for (const FormatInfo& row : kFormats) {
    const Image image = all_levels(row.format);
    const Image back = decode_image(encode_png(image));
    for (int i = 0; i < 256 * 256; ++i) {
      ASSERT_EQ(back.pixel(i % 256, i / 256), image.pixel(i % 256, i / 256)) << row.name << i;
    }
  }
}

TEST(Png, A16KeepsAllItsBits) {
  Image image({256, 256}, Format::a16);
  std::string expected;
  for (std::size_t i = 0; i < 65536; ++i) {
    const auto alpha = static_cast<std::uint16_t>(i);
    std::memcpy(image.mutable_view().data + 2 * i, &alpha, sizeof alpha);
    expected += big_endian(i, 2);
  }
  const test::TemporaryFolder folder;
  write_png(image, folder / "a.png");
  EXPECT_TRUE(test::run({"convert", folder / "a.png", "-alpha", "extract", "-depth", "16",
                         "-endian", "MSB", "gray:-"})
                  .output == expected);
}

TEST(Png, AnyCutOrChangedByteIsAnError) {
  const std::string whole = Variety{kPalette, 2, true, true}.file();
  for (std::size_t at = 0; at < whole.size(); ++at) {
    EXPECT_THROW(decode(whole.substr(0, at)), Error) << at;
    std::string changed = whole;
    changed[at] ^= 0x10;
    EXPECT_THROW(decode(changed), Error) << at;
  }
}

TEST(Png, ErrorsNameTheirCause) {
  const auto refuses = [](const std::string& file, const char* cause) {
    EXPECT_THAT([&] { decode(file); }, ThrowsMessage<Error>(HasSubstr(cause)));
  };
  refuses("", "empty");
  refuses("II", "not a PNG");
  refuses(Variety{kRgb, 8}.file().substr(0, 100), "ends too soon");
  refuses(png_file({2000000, 1}, 8, kRgba, false, "", "x"), "32767");
  refuses(png_file({16000, 16000}, 8, kRgba, false, "", "x"), "too short for 16000x16000");
}

TEST(WritePng, KeepsLinksAndPermissions) {
  const test::TemporaryFolder folder;
  const auto private_file = fs::perms::owner_read | fs::perms::owner_write;
  test::write_file(folder / "real.png", "old");
  fs::permissions(folder / "real.png", private_file);
  fs::create_symlink("real.png", folder / "link.png");
  fs::create_symlink("new.png", folder / "dangling.png");

  write_png(all_levels(), folder / "link.png");
  write_png(all_levels(), folder / "dangling.png");

  EXPECT_TRUE(fs::is_symlink(folder / "link.png"));
  EXPECT_EQ(fs::status(folder / "real.png").permissions(), private_file);
  EXPECT_TRUE(read_image(folder / "real.png") == all_levels());
  EXPECT_TRUE(read_image(folder / "new.png") == all_levels());
}

TEST(WritePng, AFailureHalfWayLeavesTheOldFileAndNothingElse) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "out.png", "old");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tiny{100, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);

  std::string message;
  setrlimit(RLIMIT_FSIZE, &tiny);
  try {
    write_png(all_levels(), folder / "out.png");
  } catch (const Error& error) {
    message = error.what();
  }
  setrlimit(RLIMIT_FSIZE, &usual);

  EXPECT_THAT(message, HasSubstr("out.png: File too large"));
  EXPECT_EQ(test::read_file(folder / "out.png"), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST(WritePng, WritesToAPipeDirectly) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const Image image({3, 2});
  write_png(image, fmt::format("/dev/fd/{}", ends[1]));
  close(ends[1]);
  EXPECT_TRUE(read_image(fmt::format("/dev/fd/{}", ends[0])) == image);
  close(ends[0]);
}

}  // namespace
}  // namespace trapeze
