#include "cell_run.h"

#include <trapeze/canvas.h>

namespace trapeze::bench::matrix {
namespace {

class TrapezePainter {
 public:
  explicit TrapezePainter(const Cell& cell)
      : action_(cell.motif.action),
        quality_(cell.style == Style::nearest ? Quality::fast : Quality::good),
        canvas_(Surface(device_, blank(kSurface))),
        path_(cell.figure()) {
    for (const Image& tile : cell.tiles) tiles_.emplace_back(device_, tile);
    canvas_.set_pen({.width = kPenWidth});
  }

  void rotate(Point center, double degrees) {
    canvas_.set_transform(Transform::translation(center.x, center.y) *
                          Transform::rotation(degrees) *
                          Transform::translation(-center.x, -center.y));
  }
  void reset_transform() { canvas_.reset_transform(); }

  void set_color(Color color) { canvas_.set_source(color); }
  void set_linear(Point start, Point end, const Colors& c) {
    canvas_.set_source(Source::linear(start, end, {{0, c[0]}, {0.5, c[1]}, {1, c[2]}}));
  }
  void set_radial(Point focus, const Circle& rim, const Colors& c) {
    canvas_.set_source(Source::radial({focus, 0}, rim, {{0, c[0]}, {0.5, c[1]}, {1, c[2]}}));
  }
  void set_conic(Point center, const Colors& c) {
    canvas_.set_source(
        Source::sweep(center, {{0, c[0]}, {1 / 3.0, c[1]}, {2 / 3.0, c[2]}, {1, c[0]}}));
  }
  void set_pattern(std::size_t tile, Point origin) {
    canvas_.set_source(
        Source(tiles_[tile], origin).extended(Extend::repeat).with_quality(quality_));
  }

  void draw_rect(const Rect& rect) {
    if (action_ != Action::stroke) return canvas_.fill_rect(rect);
    path_.clear();
    draw(path_.add_rect(rect));
  }
  void draw_rounded(const Rect& rect, double radius) {
    path_.clear();
    draw(path_.add_rounded_rect(rect, {radius, radius}));
  }
  void draw_polygon(std::span<const Point> corners) {
    path_.clear();
    draw(path_.add_polygon(corners));
  }
  void draw_figure(Point origin) {
    canvas_.translate(origin.x, origin.y);
    draw(path_);
    canvas_.reset_transform();
  }

  void finish() { device_->sync(); }
  Image picture() const { return canvas_.target().read(); }

 private:
  void draw(const Path& path) {
    if (action_ == Action::stroke) return canvas_.stroke(path);
    canvas_.fill(path, action_ == Action::evenodd ? FillRule::evenodd : FillRule::nonzero);
  }

  Action action_;
  Quality quality_;
  std::shared_ptr<Device> device_ = memory_device(1);
  Canvas canvas_;
  Path path_;
  std::vector<Surface> tiles_;
};

}  // namespace

std::unique_ptr<Run> run_trapeze(const Cell& cell) {
  return std::make_unique<CellRun<TrapezePainter>>(cell);
}

}  // namespace trapeze::bench::matrix
