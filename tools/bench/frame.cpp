// One frame of a dashboard, drawn in full, as after a resize or a change of theme.

#include "dice.h"
#include "workload.h"

#include <trapeze/trigonometry.h>

#include <fmt/core.h>

#include <array>

namespace trapeze::bench {
namespace {

constexpr Color kPaper = Color::rgb(0xffffff);
constexpr Color kText = Color::rgb(0x1f2933);
constexpr Color kMuted = Color::rgb(0x7b8794);
constexpr Color kRule = Color::rgb(0xd9dee4);
constexpr Color kAccent = Color::rgb(0x2f6fed);
constexpr std::array kWords{"Overview", "Orders",   "Customers", "Shipments",
                            "Invoices", "Forecast", "Returns",   "Settings"};

Image photograph() {
  Image image({640, 400}, Format::xrgb32);
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) {
      const double wave = (1 + direction(x + 40 * direction(3.0 * y).y).y) / 2;
      image.set_pixel(x, y, premultiply({to_channel(wave), to_channel(y / 400.0), 160}));
    }
  }
  return image;
}

class Dashboard {
 public:
  explicit Dashboard(std::vector<Operation>& operations) : operations_(operations) {
    box({0, 0, kFullHd.width, kFullHd.height}, Color::rgb(0xeef1f5));
    toolbar();
    sidebar();
    for (int i = 0; i < 4; ++i) tile({264 + 414.0 * i, 88, 390, 130}, i);
    chart({264, 242, 1034, 400});
    picture({1322, 242, 574, 400});
    table({264, 666, 1632, 390});
  }

 private:
  void toolbar() {
    box({0, 0, kFullHd.width, 64}, vertical_gradient(0, 64, kPaper, Color::rgb(0xf3f5f8)));
    box({0, 64, kFullHd.width, 65}, kRule);
    label("Northern warehouse", {24, 40}, 22, kText);
    for (int i = 0; i < 8; ++i) button({700 + 150.0 * i, 14, 138, 36}, i);
  }

  void sidebar() {
    box({0, 65, 240, kFullHd.height}, Color::rgb(0x1c2536));
    fill(rounded({12, 170, 216, 40}, 8), kAccent);
    for (int i = 0; i < 20; ++i) {
      icon({36, 102 + 44.0 * i}, i, kRule);
      label(kWords[i % kWords.size()], {60, 107 + 44.0 * i}, 14, kRule);
    }
  }

  void tile(const Rect& area, int index) {
    card(area, kWords[index]);
    label(fmt::format("{:.2f}", dice_.up_to(90'000)), {area.x + 20, area.y + 96}, 32, kText);
    for (int i = 0; i < 12; ++i) {
      const double height = 10 + dice_.up_to(60);
      fill(rounded({area.x + 226 + 12 * i, area.y + 106 - height, 8, height}, 3),
           kAccent.faded(0.7));
    }
  }

  void chart(const Rect& area) {
    card(area, "Orders by the hour");
    const Box plot{static_cast<int>(area.x) + 64, static_cast<int>(area.y) + 56,
                   static_cast<int>(area.right()) - 24, static_cast<int>(area.bottom()) - 40};
    for (int i = 0; i <= 5; ++i) {
      const int y = plot.bottom - i * plot.height() / 5;
      box({plot.left, y, plot.right, y + 1}, kRule);
      label(std::to_string(200 * i), {area.x + 20, y + 4.0}, 12, kMuted);
    }
    for (int i = 0; i < 12; ++i)
      label(fmt::format("{:02}:00", 2 * i), {plot.left + 80.0 * i, plot.bottom + 22.0}, 12, kMuted);
    clip(Path().add_rect(rect_of(plot)));
    for (const Color color : {kAccent, Color::rgb(0x12a594), Color::rgb(0xe5732f)})
      series(plot, color);
    clip(std::nullopt);
  }

  void series(const Box& plot, Color color) {
    Path line;
    double y = plot.top + plot.height() * (0.3 + dice_.up_to(0.4));
    for (int x = plot.left - 10; x < plot.right + 10; x += 5)
      line.line_to({1.0 * x, y += dice_.up_to(20) - 10});
    Path under = line;
    under.line_to({plot.right + 10.0, 1.0 * plot.bottom})
        .line_to({plot.left - 10.0, 1.0 * plot.bottom});
    fill(under.close(),
         vertical_gradient(plot.top, plot.bottom, color.faded(0.35), color.faded(0)));
    stroke(line, 2, color);
  }

  void picture(const Rect& area) {
    card(area, "Loading bay");
    clip(rounded({area.x + 20, area.y + 52, area.width - 40, area.height - 72}, 10));
    operations_.emplace_back(
        Sprite{Transform::translation(area.x + 15, area.y + 46) * Transform::scaling(0.85, 0.85)});
    fill(Path().add_rect({area.x, area.bottom() - 60, area.width, 60}), Color{}.faded(0.5));
    label("Camera 2, ten seconds ago", {area.x + 36, area.bottom() - 35}, 14, kPaper);
    clip(std::nullopt);
  }

  /// It is scrolled, so the clip cuts through its first and last rows.
  void table(const Rect& area) {
    card(area, "Latest shipments");
    clip(Path().add_rect({area.x + 1, area.y + 48, area.width - 2, area.height - 60}));
    for (int i = 0; i < 11; ++i) {
      const double top = area.y + 36 + 32 * i;
      if (i % 2 == 0) fill(Path().add_rect({area.x, top, area.width, 32}), Color::rgb(0xf6f8fa));
      fill(Path().add_circle({{area.x + 32, top + 16}, 11}), Color::rgb(dice_.bits()));
      for (int column = 0; column < 6; ++column) {
        label(fmt::format("{} {:08}", kWords[dice_.bits() % kWords.size()], dice_.bits() >> 6),
              {area.x + 56 + 220 * column, top + 21}, 14, kText);
      }
      fill(rounded({area.x + 1400, top + 5, 96, 22}, 11), kAccent.faded(0.15));
      label("On its way", {area.x + 1416, top + 20}, 12, kAccent);
      for (int k = 0; k < 3; ++k) icon({area.x + 1530 + 30 * k, top + 16}, k, kMuted);
    }
    fill(rounded({area.right() - 12, area.y + 90, 6, 120}, 3), kText.faded(0.3));
    clip(std::nullopt);
  }

  void card(const Rect& area, const std::string& title) {
    fill(rounded({area.x - 1, area.y + 1, area.width + 2, area.height + 3}, 13), kText.faded(0.08));
    fill(rounded(area, 12), kPaper);
    border(area, 12);
    label(title, {area.x + 20, area.y + 32}, 16, kText);
  }

  void button(const Rect& area, int index) {
    fill(rounded(area, 6), vertical_gradient(area.y, area.bottom(), kPaper, Color::rgb(0xe4e8ed)));
    border(area, 6);
    icon({area.x + 20, area.y + 18}, index, kAccent);
    label(kWords[index], {area.x + 38, area.y + 23}, 14, kText);
  }

  /// A line drawing of 18 pixels: a cog or a star, around a ring.
  void icon(Point center, int kind, Color color) {
    const int corners = 10 + 2 * (kind % 4);
    Path path;
    for (int i = 0; i < corners; ++i)
      path.line_to(center + direction(360.0 * i / corners) * (i % 2 == 0 ? 9 : 6));
    stroke(path.close().add_circle({center, 2.5}), 1.5, color);
  }

  void border(const Rect& area, double radius) {
    stroke(rounded({area.x + 0.5, area.y + 0.5, area.width - 1, area.height - 1}, radius), 1,
           kRule);
  }

  static Rect rect_of(const Box& box) {
    return {1.0 * box.left, 1.0 * box.top, 1.0 * box.width(), 1.0 * box.height()};
  }
  static Path rounded(const Rect& area, double radius) {
    return Path().add_rounded_rect(area, {radius, radius});
  }
  static Paint vertical_gradient(double top, double bottom, Color from, Color to) {
    return svg::Gradient{
        svg::Gradient::Linear{{0, top}, {0, bottom}},
        std::make_shared<const std::vector<Stop>>(std::vector<Stop>{{0, from}, {1, to}})};
  }

  void box(const Box& area, const Paint& paint) { fill(Path().add_rect(rect_of(area)), paint); }
  void fill(const Path& path, const Paint& paint) { operations_.emplace_back(Figure{path, paint}); }
  void stroke(const Path& path, double width, Color color) {
    operations_.emplace_back(
        Figure{.path = path, .paint = color, .pen = Pen{.width = width, .join = Join::round}});
  }
  void label(const std::string& text, Point origin, double size, Color color) {
    operations_.emplace_back(Label{Text(text, Font("DejaVu Sans", size)), origin, color});
  }
  void clip(std::optional<Path> path) { operations_.emplace_back(Clip{std::move(path)}); }

  std::vector<Operation>& operations_;
  Dice dice_;
};

}  // namespace

Recipe interface_frame() {
  return {"frame/dashboard/1080", [] {
            Workload workload{"frame", "dashboard", kFullHd.height, kFullHd};
            workload.count = 1;
            workload.image = photograph();
            workload.is_presented = true;
            const Dashboard dashboard(workload.operations);
            return workload;
          }};
}

}  // namespace trapeze::bench
