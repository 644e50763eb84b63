// Six cards, one for each of: gradients, strokes, fill rules, clips, groups and operators.

#include <trapeze/trapeze.h>
#include <trapeze/trigonometry.h>

#include <array>
#include <iostream>

namespace {

using namespace trapeze;

constexpr Color kCoral = Color::rgb(0xF2545B);
constexpr Color kAmber = Color::rgb(0xFFB84D);
constexpr Color kTeal = Color::rgb(0x2EC4B6);
constexpr Color kViolet = Color::rgb(0x7B61FF);
constexpr Color kCream = Color::rgb(0xFFF4E0);
constexpr Color kNight = Color::rgb(0x1D2233);

// Each card draws around the origin, up to 100 units from it.
constexpr Rect kCard{-100, -100, 200, 200};

void draw_gradients(Canvas& canvas) {
  canvas.set_source(
      Source::linear({0, -100}, {0, 100}, {{0, kViolet}, {0.6, kCoral}, {1, kAmber}}));
  canvas.paint();
  canvas.set_source(
      Source::radial({{-22, -24}, 2}, {{}, 58}, {{0, kCream}, {0.45, kAmber}, {1, kCoral}}));
  canvas.fill(Path().add_circle({{}, 58}));
}

void draw_strokes(Canvas& canvas) {
  const Path zigzag = Path()
                          .move_to({-68, -32})
                          .line_to({-34, -66})
                          .line_to({0, -32})
                          .line_to({34, -66})
                          .line_to({68, -32});
  canvas.set_source(kAmber);
  canvas.set_pen({.width = 13, .join = Join::miter});
  canvas.stroke(zigzag);

  const Path wave = Path().move_to({-70, 12}).cubic_to({-20, -45}, {20, 69}, {70, 12});
  canvas.set_source(Source::linear({-70, 0}, {70, 0}, {{0, kTeal}, {1, kViolet}}));
  canvas.set_pen({.width = 16, .cap = Cap::round});
  canvas.stroke(wave);

  canvas.translate(0, 46);
  canvas.set_source(kCoral);
  canvas.set_pen({.width = 8, .cap = Cap::round, .dashes = {16, 13, 0, 13}});
  canvas.stroke(wave);
}

void draw_fill_rule(Canvas& canvas) {
  constexpr int kPoints = 17;
  Path star;
  for (int i = 0; i < kPoints; ++i) star.line_to(direction(360.0 * 7 * i / kPoints - 90) * 88);
  canvas.set_source(Source::radial({{}, 88}, {{0.2, kCream}, {0.55, kTeal}, {1, kViolet}}));
  canvas.fill(star, FillRule::evenodd);
}

void draw_clip(Canvas& canvas) {
  canvas.clip(Path()
                  .move_to({0, 72})
                  .cubic_to({-140, -20}, {-48, -112}, {0, -38})
                  .cubic_to({48, -112}, {140, -20}, {0, 72}));
  canvas.rotate(-30);
  const std::array colors{kCoral, kAmber, kCream, kTeal, kViolet};
  for (std::size_t i = 0; i < 12; ++i) {
    canvas.set_source(colors[i % colors.size()]);
    canvas.fill(Path().add_rect({-100, 16.0 * static_cast<double>(i) - 96, 200, 13}));
  }
}

void draw_discs(Canvas& canvas, const std::array<Color, 3>& colors) {
  double degrees = -90;
  for (const Color color : colors) {
    canvas.set_source(color);
    canvas.fill(Path().add_circle({direction(degrees) * 32 + Point{0, 8}, 48}));
    degrees += 120;
  }
}

// The discs fade as one picture: the rings show through them, but no disc shows through another.
void draw_group(Canvas& canvas) {
  canvas.set_source(
      Source::radial({{}, 16}, {{0.3, kNight}, {0.5, kCream.faded(0.3)}, {0.7, kNight}})
          .extended(Extend::repeat));
  canvas.paint();
  canvas.begin_group();
  draw_discs(canvas, {kCoral, kAmber, kTeal});
  canvas.end_group(0.75);
}

void draw_operator(Canvas& canvas) {
  canvas.set_operator(Operator::add);
  draw_discs(canvas, {Color::rgb(0xD02030), Color::rgb(0x10A850), Color::rgb(0x2038C8)});
}

}  // namespace

int main() try {
  constexpr std::array kCards{draw_gradients, draw_strokes, draw_fill_rule,
                              draw_clip,      draw_group,   draw_operator};
  constexpr int kColumns = 3;
  constexpr int kGap = 16;
  constexpr int kPitch = 200 + kGap;
  constexpr Size kSize{kColumns * kPitch + kGap, 2 * kPitch + kGap};

  const auto display = connect();
  const Window window(display, kSize, {.title = "Gallery"});
  Canvas canvas(window);
  canvas.set_source(Color::rgb(0x39415C));
  canvas.fill(Path().add_rounded_rect({0, 0, kSize.width, kSize.height}, {24, 24}));

  for (int card = 0; card < std::ssize(kCards); ++card) {
    const Offset corner{kGap + card % kColumns * kPitch, kGap + card / kColumns * kPitch};
    canvas.save();
    canvas.translate(corner.x - kCard.x, corner.y - kCard.y);
    canvas.clip(Path().add_rounded_rect(kCard, {12, 12}));
    canvas.set_source(kNight);
    canvas.paint();
    kCards[card](canvas);
    canvas.restore();
  }

  window.present();
  display->wait_for_close();
} catch (const std::exception& error) {
  std::cerr << "trapeze-gallery: " << error.what() << '\n';
  return 1;
}
