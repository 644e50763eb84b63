#include "workload.h"

#include <array>
#include <random>

namespace trapeze::bench {
namespace {

constexpr Size kSurface{1024, 1024};
constexpr int kOperations = 2000;

class Scatter {
 public:
  double up_to(double limit) { return limit * static_cast<double>(engine_()) / 0x1p32; }
  Point in_square(double side) { return {up_to(side), up_to(side)}; }
  Color color() {
    return Color::rgb(static_cast<std::uint32_t>(engine_())).faded(0.3 + up_to(0.5));
  }

 private:
  std::mt19937 engine_{1};
};

template <typename Shape>
Workload scatter_fills(const char* name, int size, Shape shape) {
  Workload workload{"convex", name, size, kSurface};
  Scatter scatter;
  for (int i = 0; i < kOperations; ++i) {
    const Point corner = scatter.in_square(kSurface.width - size);
    workload.operations.push_back({shape(scatter, corner, size), scatter.color()});
  }
  return workload;
}

Path triangle(Scatter& scatter, Point corner, double size) {
  return Path().add_polygon(std::array{corner + scatter.in_square(size),
                                       corner + scatter.in_square(size),
                                       corner + scatter.in_square(size)});
}

Path circle(Scatter& /*scatter*/, Point corner, double size) {
  return Path().add_circle({corner + Point{size, size} / 2, size / 2});
}

}  // namespace

std::vector<Workload> make_workloads() {
  std::vector<Workload> workloads;
  for (const int size : {16, 64, 256})
    workloads.push_back(scatter_fills("triangle", size, triangle));
  for (const int size : {16, 64, 256}) workloads.push_back(scatter_fills("circle", size, circle));
  return workloads;
}

}  // namespace trapeze::bench
