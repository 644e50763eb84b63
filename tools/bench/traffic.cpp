#include "traffic.h"

#include "chart_feed.h"
#include "link.h"

#include <trapeze/control.h>
#include <trapeze/error.h>
#include <tunnel/compression.h>

#include <fmt/core.h>

#include <algorithm>
#include <functional>

namespace trapeze::bench {
namespace {

// The first frames bring glyphs, and fill both compressors' memories.
constexpr int kWarmUp = 10;

/// The other way to show a window from afar: the tiles that have changed, through the same
/// compressor, with the same memory of earlier frames.
class PixelStream {
 public:
  /// The bytes that it takes to bring the other side to `frame`.
  std::size_t send(Image frame) {
    constexpr int kTile = 16;
    std::vector<std::byte> changed;
    for (int y = 0; y < frame.size().height; y += kTile) {
      for (int x = 0; x < frame.size().width; x += kTile) {
        const Box tile = intersection(Box::of({kTile, kTile}, {x, y}), Box::of(frame.size()));
        const std::vector<std::byte> pixels = pixels_of(frame, tile);
        if (last_.size() == frame.size() && pixels == pixels_of(last_, tile)) continue;
        changed.insert(changed.end(), pixels.begin(), pixels.end());
      }
    }
    last_ = std::move(frame);
    std::vector<std::byte> packed;
    compressor_.compress(changed, packed);
    return packed.size();
  }

 private:
  static std::vector<std::byte> pixels_of(const Image& image, const Box& box) {
    const ImageView part = image.view().part(box);
    std::vector<std::byte> pixels;
    for (int y = 0; y < box.height(); ++y) {
      pixels.insert(pixels.end(), part.row(y), part.row(y) + part.row_bytes());
    }
    return pixels;
  }

  Image last_;
  tunnel::Compressor compressor_;
};

/// Brings about the next frame of an application.
using Nudge = std::function<void(Control&, WindowId, int frame)>;

void print_row(std::string_view name, std::vector<std::string> command, int frames,
               const Nudge& nudge) {
  const Link link;
  command.insert(command.begin(), {"env", "TRAPEZE_DISPLAY=" + link.address()});
  const Child application(command);
  Control control = link.control();
  const auto after = [&](std::uint64_t seen) {
    const auto info =
        control.wait_until([&](const DisplayInfo& now) { return now.counters.frames > seen; },
                           std::chrono::seconds(30));
    if (!info) throw Error(fmt::format("{} shows no new frame", name));
    return *info;
  };

  DisplayInfo now = after(0);
  const WindowId window = now.windows.at(0).id;
  PixelStream stream;
  DisplayCounters start;
  std::uint64_t sent_at_start = 0;
  std::uint64_t pixel_bytes = 0;
  for (int frame = -kWarmUp; frame < frames; ++frame) {
    if (frame == 0) {
      start = now.counters;
      sent_at_start = link.bytes_sent();
      pixel_bytes = 0;
    }
    nudge(control, window, frame);
    now = after(now.counters.frames);
    pixel_bytes += stream.send(control.screenshot(window));
  }

  // A frame that went by unseen adds to the requests but not to the pixels.
  const auto each = [&](std::uint64_t bytes) {
    return static_cast<double>(bytes) / static_cast<double>(now.counters.frames - start.frames);
  };
  const double sent = each(link.bytes_sent() - sent_at_start);
  fmt::print("| {} | {:.0f} | {:.0f} | {:.0f} | {:.3f} |\n", name,
             each(now.counters.bytes_received - start.bytes_received), sent, each(pixel_bytes),
             sent / each(pixel_bytes));
}

void print_chart(int frames) {
  ChartFeed feed;
  print_row("Chart: one more sample", feed.command(), frames,
            [&](Control&, WindowId, int) { feed.add_sample(); });
}

void print_viewer(int frames, const std::filesystem::path& svg) {
  const std::vector<std::string> viewer{sibling_program("trapeze-viewer"), svg};
  const std::string name = svg.filename();
  print_row(name + ": panned", viewer, frames, [](Control& control, WindowId window, int frame) {
    if (frame == -kWarmUp) {
      control.inject({.kind = Event::Kind::button_down, .button = Button::left}, window);
    }
    control.inject({.position = Point{1, 0.5} * (frame + kWarmUp + 1)}, window);
  });
  print_row(name + ": zoomed", viewer, frames, [](Control& control, WindowId window, int) {
    control.inject({.kind = Event::Kind::wheel, .position = {240, 180}, .scroll = {0, -0.02}},
                   window);
  });
}

}  // namespace

void print_traffic(int frames, const std::filesystem::path& svg) {
  fmt::print(
      "| Bytes for a frame | Requests | Over TLS | Damaged pixels with zstd | TLS / pixels |\n"
      "| --- | ---: | ---: | ---: | ---: |\n");
  // An upright hand compresses far better than a slanted one, so it must have time to turn.
  print_row("Clock", {sibling_program("trapeze-clock")}, std::max(frames, 240),
            [](Control&, WindowId, int) {});
  print_chart(frames);
  print_viewer(frames, svg);
}

}  // namespace trapeze::bench
