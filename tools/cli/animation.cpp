// An animated PNG is the chunks of still ones, with a control chunk before each frame. The format
// is in the third edition of the W3C's PNG specification.

#include "animation.h"

#include <trapeze/image_file.h>
#include <wire/pixels.h>

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace trapeze::cli {
namespace {

using Bytes = std::span<const std::byte>;

/// The signature, and the chunk with the size and the format.
constexpr std::size_t kHeaderBytes = 33;
/// Browsers show a shorter frame for a tenth of a second.
constexpr Animation::Time kShortestFrame{11};

class ChunkWriter {
 public:
  explicit ChunkWriter(Bytes header) : file_(header.begin(), header.end()) {}

  void add_animation_control(std::size_t frames) {
    constexpr int kForever = 0;
    add_chunk("acTL", {frames, kForever});
  }

  void add_frame(const Box& box, Animation::Time duration, Bytes png) {
    // A duration is a fraction of two 16-bit numbers.
    std::size_t ticks = duration.count();
    std::size_t ticks_in_second = 1000;
    for (; ticks > UINT16_MAX && ticks_in_second > 1; ticks_in_second /= 10) ticks /= 10;
    const bool is_first = sequence_ == 0;
    const auto number = [](int value) { return static_cast<std::size_t>(value); };
    constexpr std::array<std::byte, 2> kKeepAndReplace{};
    add_chunk("fcTL",
              {sequence_++, number(box.width()), number(box.height()), number(box.left),
               number(box.top), std::min<std::size_t>(ticks, UINT16_MAX) << 16 | ticks_in_second},
              kKeepAndReplace);

    // After its header, `encode_png` writes only pixels and an empty end.
    for (Bytes rest = png.subspan(kHeaderBytes);;) {
      std::size_t size = 0;
      for (const std::byte digit : rest.first(4)) size = size << 8 | std::to_integer<int>(digit);
      if (size == 0) return;
      const Bytes pixels = rest.subspan(8, size);
      is_first ? add_chunk("IDAT", {}, pixels) : add_chunk("fdAT", {sequence_++}, pixels);
      rest = rest.subspan(size + 12);
    }
  }

  std::vector<std::byte> finish() {
    add_chunk("IEND", {});
    return std::move(file_);
  }

 private:
  void add_number(std::size_t value) {
    for (const int shift : {24, 16, 8, 0}) file_.push_back(static_cast<std::byte>(value >> shift));
  }

  void add_chunk(std::string_view type, std::initializer_list<std::size_t> numbers,
                 Bytes rest = {}) {
    add_number(4 * numbers.size() + rest.size());
    const std::size_t start = file_.size();
    for (const char letter : type) file_.push_back(static_cast<std::byte>(letter));
    for (const std::size_t number : numbers) add_number(number);
    file_.insert(file_.end(), rest.begin(), rest.end());
    add_number(libdeflate_crc32(0, &file_[start], file_.size() - start));
  }

  std::vector<std::byte> file_;
  std::size_t sequence_ = 0;
};

}  // namespace

void Animation::add(const Image& pixels, Offset origin, Time time) {
  frames_.push_back({Box::of(pixels.size(), origin), time, encode_png(pixels)});
  bounds_ = hull(bounds_, frames_.back().box);
  bytes_ += frames_.back().png.size() + sizeof(Frame);
}

std::vector<std::byte> Animation::encode(Time end) const {
  Image whole(bounds_.size());
  wire::copy_pixels(first_.view(), whole.mutable_view().part(Box::of(first_.size())));
  const std::vector<std::byte> first = encode_png(whole);
  ChunkWriter writer(Bytes(first).first(kHeaderBytes));
  writer.add_animation_control(frames_.size() + 1);

  // Later frames make up for those that had to last longer than they did.
  Time played{};
  const auto until_frame = [&](std::size_t next) {
    const Time due = next < frames_.size() ? frames_[next].time : end;
    const Time duration = std::max(due - played, kShortestFrame);
    played += duration;
    return duration;
  };
  writer.add_frame(bounds_, until_frame(0), first);
  for (std::size_t i = 0; i < frames_.size(); ++i)
    writer.add_frame(frames_[i].box, until_frame(i + 1), frames_[i].png);
  return writer.finish();
}

}  // namespace trapeze::cli
