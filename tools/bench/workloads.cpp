#include "workload.h"

#include <trapeze/trigonometry.h>

#include <fmt/core.h>

#include <array>
#include <random>

namespace trapeze::bench {
namespace {

/// Makes the operations of one workload, each in a square of its size somewhere on the surface.
class Maker {
 public:
  explicit Maker(Workload& workload)
      : workload_(workload), size_(workload.size), is_opaque_(workload.group == "opaque") {}

  /// Moves on to the next square.
  void next() {
    corner_ = {up_to(workload_.surface.width - size_), up_to(workload_.surface.height - size_)};
  }

  Operation over() { return sprite(size_, {}); }
  Operation blend() { return sprite(size_, {.opacity = 0.5}); }
  Operation blur() { return sprite(size_, {.blurred = true}); }
  Operation scale() {
    const int side = size_ * 5 / 8;
    return sprite(side, {Transform::scaling(1.0 * size_ / side, 1.0 * size_ / side)});
  }
  Operation rotate() {
    const double half = size_ / 2.0;
    return sprite(size_, {Transform::translation(half, half) * Transform::rotation(5 + up_to(350)) *
                          Transform::translation(-half, -half)});
  }

  Operation rect() { return box_with(color()); }
  Operation grad() {
    return box_with(gradient(
        svg::Gradient::Linear{whole_corner(), whole_corner() + Point{1.0 * size_, 1.0 * size_}}));
  }
  Operation radial() {
    const Point middle = whole_corner() + Point{0.5 * size_, 0.5 * size_};
    return box_with(gradient(svg::Gradient::Radial{
        {middle - Point{0.125 * size_, 0.125 * size_}, 0}, {middle, 0.5 * size_}}));
  }

  Operation tri1() { return polygon(3); }
  Operation tri2() {
    constexpr int kTriangles = 16;
    std::array<Point, kTriangles> rim;
    for (int i = 0; i < kTriangles; ++i)
      rim[i] = center() + direction(360.0 * i / kTriangles) * (size_ * (0.25 + up_to(0.25)));
    Mesh mesh{{}, color()};
    for (int i = 0; i < kTriangles; ++i)
      mesh.corners.insert(mesh.corners.end(), {center(), rim[i], rim[(i + 1) % kTriangles]});
    return mesh;
  }
  Operation circle() {
    const Circle disc{center(), size_ / 2.0};
    return Figure{.path = Path().add_circle(disc), .paint = color(), .primitive = disc};
  }
  Operation rounded() {
    const double radius = size_ * (0.1 + up_to(0.2));
    return Figure{
        Path().add_rounded_rect({corner_.x, corner_.y, 1.0 * size_, 1.0 * size_}, {radius, radius}),
        color()};
  }

  Operation vertices10() { return polygon(10); }
  Operation vertices40() { return polygon(40); }
  Operation polyline() { return stroked(lines(10), {}); }
  Operation dashes() { return stroked(lines(5), {size_ / 8.0, size_ / 16.0}); }
  Operation cubics() {
    Path path;
    path.move_to(point());
    for (int i = 0; i < 3; ++i) {
      const std::array points{point(), point(), point()};
      path.cubic_to(points[0], points[1], points[2]);
    }
    return stroked(path, {});
  }
  Operation clipped() {
    if (workload_.operations.empty()) {
      Path star;
      for (int i = 0; i < 48; ++i)
        star.line_to(Point{512, 512} + direction(7.5 * i) * (i % 2 == 0 ? 700 : 300));
      workload_.operations.emplace_back(Clip{star});
    }
    return circle();
  }

  Operation run() {
    if (!text_) text_.emplace("Sphinx of black quartz, judge my vow", Font("DejaVu Sans", size_));
    return Label{
        *text_, {up_to(workload_.surface.width - text_->advance()), corner_.y + size_}, color()};
  }

 private:
  double up_to(double limit) { return limit * static_cast<double>(engine_()) / 0x1p32; }
  Point point() { return corner_ + Point{up_to(size_), up_to(size_)}; }
  Point center() const { return corner_ + Point{size_ / 2.0, size_ / 2.0}; }
  Point whole_corner() const { return {std::floor(corner_.x), std::floor(corner_.y)}; }
  Color color() {
    const Color opaque = Color::rgb(static_cast<std::uint32_t>(engine_()));
    return is_opaque_ ? opaque : opaque.faded(0.3 + up_to(0.5));
  }

  /// Unless it is opaque, the image is translucent all over, and fades towards its rim.
  Sprite sprite(int side, Sprite placed) {
    if (workload_.image.bytes().empty()) {
      workload_.image = Image({side, side}, is_opaque_ ? Format::xrgb32 : Format::argb32);
      for (int i = 0; i < side * side; ++i) {
        const int x = i % side;
        const int y = i / side;
        const double inset = std::min({x, y, side - 1 - x, side - 1 - y}) + 0.25;
        const Color color{to_channel(1.0 * x / side), to_channel(1.0 * y / side),
                          to_channel((x / 4 + y / 4) % 2)};
        workload_.image.set_pixel(
            x, y, premultiply(is_opaque_ ? color : color.faded(std::min(0.8, inset / 3))));
      }
    }
    placed.transform =
        Transform::translation(whole_corner().x, whole_corner().y) * placed.transform;
    return placed;
  }

  /// Three stops, with one alpha so that it does not matter whether colours mix premultiplied.
  svg::Gradient gradient(decltype(svg::Gradient::geometry) geometry) {
    std::vector<Stop> stops{{0, color()}, {0.5, color()}, {1, color()}};
    for (Stop& stop : stops) stop.color.alpha = stops.front().color.alpha;
    return {geometry, std::make_shared<const std::vector<Stop>>(std::move(stops))};
  }

  Figure box_with(Paint paint) const {
    const Point corner = whole_corner();
    return {.path = Path().add_rect({corner.x, corner.y, 1.0 * size_, 1.0 * size_}),
            .paint = std::move(paint),
            .primitive =
                Box::of({size_, size_}, {static_cast<int>(corner.x), static_cast<int>(corner.y)})};
  }

  Path lines(int corners) {
    Path path;
    path.move_to(point());
    for (int i = 1; i < corners; ++i) path.line_to(point());
    return path;
  }
  Figure polygon(int corners) { return {lines(corners).close(), color()}; }
  Figure stroked(Path path, std::vector<double> dashes) {
    return {.path = std::move(path),
            .paint = color(),
            .pen = Pen{.width = 2, .dashes = std::move(dashes)}};
  }

  Workload& workload_;
  int size_;
  bool is_opaque_;
  std::mt19937 engine_{1};
  Point corner_;
  std::optional<Text> text_;
};

struct Kind {
  const char* group;
  const char* name;
  Operation (Maker::*make)();
};

constexpr std::array kKinds{
    Kind{"composite", "over", &Maker::over},
    Kind{"composite", "scale", &Maker::scale},
    Kind{"composite", "blend", &Maker::blend},
    Kind{"composite", "blur", &Maker::blur},
    Kind{"composite", "rect", &Maker::rect},
    Kind{"composite", "grad", &Maker::grad},
    Kind{"composite", "rotate", &Maker::rotate},
    Kind{"composite", "radial", &Maker::radial},
    Kind{"convex", "tri1", &Maker::tri1},
    Kind{"convex", "tri2", &Maker::tri2},
    Kind{"convex", "circle", &Maker::circle},
    Kind{"convex", "rounded", &Maker::rounded},
    Kind{"complex", "vertices10", &Maker::vertices10},
    Kind{"complex", "vertices40", &Maker::vertices40},
    Kind{"complex", "polyline", &Maker::polyline},
    Kind{"complex", "cubics", &Maker::cubics},
    Kind{"complex", "dashes", &Maker::dashes},
    Kind{"complex", "clipped", &Maker::clipped},
    Kind{"opaque", "opaque_over", &Maker::over},
    Kind{"opaque", "opaque_rect", &Maker::rect},
    Kind{"opaque", "opaque_grad", &Maker::grad},
    Kind{"opaque", "opaque_circle", &Maker::circle},
    Kind{"opaque", "opaque_rounded", &Maker::rounded},
    Kind{"opaque", "opaque_polyline", &Maker::polyline},
    Kind{"text", "run", &Maker::run},
};

// Enough that the processor cannot learn their branches, and that one flush is a small part.
std::size_t usual_count(int size, bool quick) {
  return (size <= 16 ? 4000 : size <= 64 ? 1500 : 300) / (quick ? 3 : 1);
}

Workload make(const Kind& kind, int size, std::size_t count) {
  Workload workload{kind.group, kind.name, size};
  workload.count = count;
  Maker maker(workload);
  for (std::size_t i = 0; i < count; ++i) {
    maker.next();
    workload.operations.push_back((maker.*kind.make)());
  }
  return workload;
}

}  // namespace

std::vector<Recipe> synthetic_workloads(bool quick) {
  std::vector<Recipe> recipes;
  for (const Kind& kind : kKinds) {
    for (const int size :
         kind.make == &Maker::run ? std::vector{12, 48} : std::vector{16, 64, 256}) {
      recipes.push_back({fmt::format("{}/{}/{}", kind.group, kind.name, size),
                         [=] { return make(kind, size, usual_count(size, quick)); }});
    }
  }
  return recipes;
}

Recipe many_fills() {
  return {"batching/fills/64", [] {
            return make({"batching", "fills", &Maker::circle}, 64, 10'000);
          }};
}

Path path_of(const Mesh& mesh) {
  Path path;
  for (std::size_t i = 0; i < mesh.corners.size(); i += 3)
    path.add_polygon(std::span(mesh.corners).subspan(i, 3));
  return path;
}

}  // namespace trapeze::bench
