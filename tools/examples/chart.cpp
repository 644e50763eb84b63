// Usage: COMMAND | trapeze-chart [TITLE]
// Plots the first number of each line of its input, live: try `vmstat 1 | trapeze-chart`.
//
// It has an event loop of its own, which waits for the display and for standard input at once.

#include <trapeze/trapeze.h>

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <deque>
#include <iostream>
#include <sstream>
#include <utility>

namespace {

using namespace trapeze;

constexpr std::size_t kSamples = 120;

/// The newest numbers from standard input.
class Feed {
 public:
  const std::deque<double>& samples() const { return samples_; }

  /// Takes what has arrived. Returns false at the end.
  bool read() {
    std::array<char, 4096> buffer{};
    const ssize_t count = ::read(STDIN_FILENO, buffer.data(), buffer.size());
    for (const char letter : count > 0 ? std::string_view(buffer.data(), count) : "\n") {
      if (letter == '\n') {
        take(std::exchange(line_, {}));
      } else if (line_.size() < buffer.size()) {
        line_ += letter;
      }
    }
    return count > 0;
  }

 private:
  // A line with no number, such as a heading, is skipped.
  void take(const std::string& line) {
    const std::size_t start = std::min(line.find_first_of("-.0123456789"), line.size());
    double value = 0;
    const auto result = std::from_chars(line.data() + start, line.data() + line.size(), value);
    if (result.ec != std::errc{} || !(std::abs(value) < 1e300)) return;
    samples_.push_back(value);
    if (samples_.size() > kSamples) samples_.pop_front();
  }

  std::string line_;
  std::deque<double> samples_;
};

/// The least of 1, 2 or 5 times a power of ten that is `least` or more.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

void draw(const Window& window, const std::deque<double>& samples, const Font& font) {
  Canvas canvas(window);
  canvas.set_source(Color::rgb(0x1D2233));
  canvas.paint();
  if (samples.empty()) return;

  const auto [low, high] = std::ranges::minmax(samples);
  const double step = round_step(std::max({high - low, std::abs(high) * 1e-4, 1e-9}) / 4);
  const double first = std::floor(low / step);
  const int bands = std::max(1, static_cast<int>(std::ceil(high / step) - first));
  const Rect plot{64, 16, window.extent().width - 80.0, window.extent().height - 32.0};
  const auto y_of = [&](double value) {
    return plot.bottom() - (value / step - first) / bands * plot.height;
  };

  for (int band = 0; band <= bands; ++band) {
    const double value = (first + band) * step;
    const double y = std::round(y_of(value));
    canvas.set_source(Color::rgb(0x343A48));
    canvas.fill(Path().add_rect({plot.x, y, plot.width, 1}));
    const Text label((std::ostringstream() << value).str(), font);
    canvas.set_source(Color::rgb(0xB4BBCC));
    canvas.fill(label, {std::round(plot.x - 8 - label.advance()), y + 4});
  }

  Path line;
  double x = plot.right() - plot.width * static_cast<double>(samples.size()) / kSamples;
  for (const double sample : samples) line.line_to({x += plot.width / kSamples, y_of(sample)});
  canvas.set_source(Color::rgb(0x38D9A9));
  canvas.set_pen({.width = 2, .join = Join::bevel});
  canvas.stroke(line);
  canvas.fill(Path().add_circle({{x, y_of(samples.back())}, 3.5}));
}

}  // namespace

int main(int argc, char** argv) try {
  const auto display = connect();
  const Window window(
      display, {480, 240},
      {.title = argc > 1 ? argv[1] : "Chart", .resizable = true, .least_extent = {160, 80}});
  const Font font("sans-serif", 11);
  Feed feed;
  window.request_frame();

  std::array<pollfd, 2> watched{{{.fd = STDIN_FILENO, .events = POLLIN},
                                 {.fd = display->event_descriptor(), .events = POLLIN}}};
  while (true) {
    while (const std::optional<Event> event = display->poll_event()) {
      if (event->kind == Event::Kind::close) return 0;
      if (event->kind == Event::Kind::resize) {
        window.resize(event->size);
        window.request_frame();
      }
      if (event->kind == Event::Kind::frame) {
        draw(window, feed.samples(), font);
        window.present();
      }
    }
    display->report_idle();
    if (poll(watched.data(), watched.size(), -1) > 0 && watched[0].revents != 0) {
      if (!feed.read()) watched[0].fd = -1;
      window.request_frame();
    }
  }
} catch (const std::exception& error) {
  std::cerr << "trapeze-chart: " << error.what() << '\n';
  return 1;
}
