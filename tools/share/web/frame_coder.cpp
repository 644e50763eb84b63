#include "share/web/frame_coder.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace trapeze::share {
namespace {

/// A shorter run would save less than it costs to end a literal one and start the next.
constexpr std::size_t kShortestRun = 4;
constexpr std::size_t kHeaderWords = 6;
/// A run of this length is taken without a look at the other kinds.
constexpr std::size_t kLongRun = 32;

std::uint32_t to_rgba(std::uint32_t pixel, Format format) {
  if (format == Format::argb32 && Premultiplied{pixel}.alpha() != 255)
    return std::bit_cast<std::uint32_t>(unpremultiply({pixel}));
  return 0xFF000000 | (pixel & 0xFF) << 16 | (pixel & 0xFF00) | (pixel >> 16 & 0xFF);
}

/// How many of the first `count` words are alike, or 0 if that is too few for a run.
std::size_t run_length(const std::uint32_t* a, const std::uint32_t* b, std::size_t count) {
  std::size_t length = 0;
  while (length + kShortestRun <= count &&
         std::memcmp(a + length, b + length, 4 * kShortestRun) == 0)
    length += kShortestRun;
  if (length == 0) return 0;
  while (length < count && a[length] == b[length]) ++length;
  return length;
}

}  // namespace

std::span<const std::uint32_t> FrameCoder::encode(const Image& picture, Box changed) {
  is_fresh_ = std::exchange(size_, picture.size()) != picture.size();
  format_ = picture.format();
  if (is_fresh_) {
    last_.resize(static_cast<std::size_t>(size_.width) * size_.height);
    changed = Box::of(size_);
  }
  frame_.clear();
  for (const int field :
       {size_.width, size_.height, changed.left, changed.top, changed.right, changed.bottom})
    frame_.push_back(field);
  covered_ = 0;

  const ImageView part = picture.view().part(changed);
  for (int y = 0; y < changed.height(); ++y) {
    encode_row({reinterpret_cast<const std::uint32_t*>(part.row(y)), part.row_bytes() / 4},
               static_cast<std::size_t>(changed.top + y) * size_.width + changed.left);
  }
  return std::span(frame_).first(frame_.size() > kHeaderWords ? frame_.size() : 0);
}

void FrameCoder::encode_row(std::span<const std::uint32_t> pixels, std::size_t start) {
  const std::uint32_t* const row = pixels.data();
  std::uint32_t* const last = &last_[start];
  const auto width = static_cast<std::size_t>(size_.width);
  std::size_t loose = 0;  // The first pixel that is in no run yet.
  const auto add_literals = [&](std::size_t end) {
    if (loose == end || (!is_fresh_ && std::equal(row + loose, row + end, last + loose))) return;
    add(literal, start + loose, end - loose);
    for (std::size_t x = loose; x < end; ++x) frame_.push_back(to_rgba(last[x] = row[x], format_));
  };

  for (std::size_t x = 0; x < pixels.size();) {
    const std::size_t rest = pixels.size() - x;
    Run kind = kept;
    std::size_t length = is_fresh_ ? 0 : run_length(row + x, last + x, rest);
    const auto consider = [&](Run other, std::size_t other_length) {
      if (other_length > std::max<std::size_t>(length, 1)) {
        kind = other;
        length = other_length;
      }
    };
    if (length < kLongRun && start >= width)
      consider(above, run_length(row + x, last + x - width, rest));
    if (length < kLongRun) consider(repeated, run_length(row + x, row + x + 1, rest - 1) + 1);
    if (length == 0) {
      ++x;
      continue;
    }
    add_literals(x);
    if (kind != kept) {
      add(kind, start + x, length);
      std::copy_n(row + x, length, last + x);
    }
    if (kind == repeated) frame_.push_back(to_rgba(row[x], format_));
    loose = x += length;
  }
  add_literals(pixels.size());
}

void FrameCoder::add(Run kind, std::size_t start, std::size_t length) {
  if (start > covered_) frame_.push_back(static_cast<std::uint32_t>((start - covered_) * 4 + kept));
  frame_.push_back(static_cast<std::uint32_t>(length * 4 + kind));
  covered_ = start + length;
}

}  // namespace trapeze::share
