#include "proof.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace trapeze::test {
namespace {

constexpr int kFineness = 4;
constexpr int kLevels = 16;

Image shrink_ppm(const std::string& ppm) {
  std::istringstream header(ppm.substr(0, 256));
  header.ignore(3);
  while (header.peek() == '#') header.ignore(256, '\n');
  Size fine;
  header >> fine.width >> fine.height;
  const std::string_view samples =
      std::string_view(ppm).substr(ppm.size() - std::size_t{3} * fine.width * fine.height);

  Image image({fine.width / kFineness, fine.height / kFineness});
  const auto mean = [&](int x, int y, int channel) {
    int sum = 0;
    for (int i = 0; i < kFineness * kFineness; ++i) {
      const int at = (y * kFineness + i / kFineness) * fine.width + x * kFineness + i % kFineness;
      sum += static_cast<std::uint8_t>(samples[3 * at + channel]);
    }
    return static_cast<std::uint8_t>(sum / (kFineness * kFineness));
  };
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) {
      image.set_pixel(x, y, premultiply({mean(x, y, 0), mean(x, y, 1), mean(x, y, 2)}));
    }
  }
  return image;
}

std::array<int, 3> on_white(const Image& image, int x, int y) {
  const Premultiplied pixel = image.pixel(std::clamp(x, 0, image.size().width - 1),
                                          std::clamp(y, 0, image.size().height - 1));
  const int paper = 255 - pixel.alpha();
  return {pixel.red() + paper, pixel.green() + paper, pixel.blue() + paper};
}

bool stands_out(const Image& image, const Image& other, int x, int y) {
  const std::array<int, 3> pixel = on_white(image, x, y);
  for (int channel = 0; channel < 3; ++channel) {
    bool has_darker = false;
    bool has_lighter = false;
    for (int i = 0; i < 9; ++i) {
      const int level = on_white(other, x + i % 3 - 1, y + i / 3 - 1)[channel];
      has_darker = has_darker || level <= pixel[channel] + kLevels;
      has_lighter = has_lighter || level >= pixel[channel] - kLevels;
    }
    if (!has_darker || !has_lighter) return true;
  }
  return false;
}

}  // namespace

std::string output_of(const Command& command) {
  const Outcome outcome = run(command);
  if (outcome.status == 0 && outcome.errors.empty()) return outcome.output;
  throw std::runtime_error(fmt::format("{} ended with {}: {}{}", command.front(), outcome.status,
                                       outcome.errors, outcome.output.substr(0, 400)));
}

Image proof(const Viewer& viewer, const std::string& file, int page) {
  const std::string resolution = std::to_string(96 * kFineness);
  const std::string number = std::to_string(page);
  if (viewer.name == "poppler") {
    return shrink_ppm(output_of({"pdftoppm", "-r", resolution, "-f", number, "-l", number, file}));
  }
  return shrink_ppm(output_of(
      {"gs", "-q", "-dBATCH", "-dNOPAUSE", "-dPDFSTOPONWARNING", "-sDEVICE=ppmraw",
       "-r" + resolution, "-dGraphicsAlphaBits=4", "-dTextAlphaBits=4", "-dInterpolateControl=1",
       "-sPageList=" + number, "-sstdout=%stderr", "-sOutputFile=-", file}));
}

double mismatch(const Image& proof, const Image& picture) {
  if (proof.size() != picture.size()) return 1;
  const auto [width, height] = proof.size();
  double count = 0;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      if (stands_out(proof, picture, x, y) || stands_out(picture, proof, x, y)) ++count;
    }
  }
  return count / width / height;
}

}  // namespace trapeze::test
