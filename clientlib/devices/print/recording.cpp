#include "recording.h"

#include <algorithm>
#include <utility>

namespace trapeze::print {
namespace {

constexpr double kRounding = 1e-6;

/// Frees a chain link by link, where destructors would nest as deep as it is long.
void release(const Command* command) {
  std::shared_ptr<const Command> next = std::move(command->previous);
  delete command;
  while (next.use_count() == 1) next = std::exchange(next->previous, nullptr);
}

bool has_opaque_source(const Command& command) {
  if (const Premultiplied* color = command.source.color()) return color->alpha() == 255;
  const std::shared_ptr<const Image>& written = command.source.surface.pixels;
  const auto* content = std::get_if<SurfaceContent>(&command.source.operand.content);
  return written && std::holds_alternative<std::monostate>(content->filter) &&
         command.source.operand.to_content ==
             Transform::translation(-command.area.left, -command.area.top) &&
         written->size() == command.area.size() && is_opaque(*written);
}

/// Whether an operator leaves any of the source where the destination is transparent.
bool shows_on_nothing(Operator op) {
  const Factor factor = describe(op).source_factor;
  return factor == Factor::one || factor == Factor::outside || factor == Factor::disjoint_outside ||
         factor == Factor::conjoint_outside;
}

}  // namespace

bool is_opaque(const Image& image) {
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) {
      if (image.pixel(x, y).alpha() != 255) return false;
    }
  }
  return true;
}

Recording Recording::of(Image image) {
  Recording recording{image.size(), image.format()};
  recording.pixels = std::make_shared<const Image>(std::move(image));
  recording.inked = Box::of(recording.size);
  return recording;
}

const void* Recording::identity() const {
  return pixels ? static_cast<const void*>(pixels.get()) : last.get();
}

std::vector<const Command*> Recording::commands() const {
  std::vector<const Command*> list;
  for (const Command* it = last.get(); it != nullptr; it = it->previous.get()) list.push_back(it);
  std::ranges::reverse(list);
  return list;
}

void Recording::append(Command command) {
  jpeg.reset();
  const bool is_plain_box =
      std::holds_alternative<Everywhere>(command.figure) && !command.mask && !command.clip;
  const bool replaces = command.op == Operator::src || command.op == Operator::clear;
  if (replaces && is_plain_box && command.area.contains(inked) && format != Format::xrgb32) {
    *this = {size, format};
  }
  if (intersection(command.affected, inked).empty()) {
    if (!shows_on_nothing(command.op)) return;
    command.op = Operator::over;
  } else if (command.op == Operator::src && (command.mask_blends || is_plain_box) &&
             has_opaque_source(command)) {
    command.op = Operator::over;
  }

  const auto include = [&](const Recording& inner) {
    depth = std::max(depth, inner.depth + 1);
    work += inner.work;
  };
  include(command.source.surface);
  if (command.mask) include(command.mask->surface);
  if (command.clip) {
    // A clip is one command at each level, which is no repetition.
    include(command.clip->surface);
    work -= std::min<std::size_t>(command.clip->surface.work, command.clip->surface.depth + 1);
  }
  ++work;
  inked = hull(inked, command.affected);
  const bool is_uniform = command.source.color() != nullptr && command.area == Box::of(size);
  is_drawn = is_drawn || !is_plain_box || !(command.source.surface.pixels || is_uniform);
  command.previous = std::move(last);
  last = {new Command(std::move(command)), release};
}

Paint Paint::of(Recording surface, Offset origin) {
  return {{SurfaceContent{}, Transform::translation(-origin.x, -origin.y)}, std::move(surface)};
}

std::optional<Transform> Paint::drawing_placement(const Box& within) const {
  const auto* content = std::get_if<SurfaceContent>(&operand.content);
  if (content == nullptr || !surface.is_drawn || !operand.to_content.is_affine()) return {};
  // Filters and coarse formats are defined by the surface's own pixels.
  if (!std::holds_alternative<std::monostate>(content->filter)) return {};
  if (surface.format == Format::a1 || surface.format == Format::a4) return {};

  const Rect read = operand.to_content.numerator.map_bounds(rect_of(within));
  const auto extends = [](Extend extend, double from, double to, int side) {
    // The pixel or two that rounding adds around a shape need no padding.
    const double slack = extend == Extend::pad ? 2 : kRounding;
    return extend != Extend::none && (from < -slack || to > side + slack);
  };
  if (extends(operand.extend_x, read.x, read.right(), surface.size.width) ||
      extends(operand.extend_y, read.y, read.bottom(), surface.size.height)) {
    return {};
  }
  // An enlarged surface shows its pixels on a screen, and small ones are drawn for just that.
  const std::optional<Transform> placement = operand.to_content.numerator.inverse();
  const bool is_enlarged = placement && placement->largest_scale() > 1 + kRounding;
  return is_enlarged && content->quality != Quality::best ? std::nullopt : placement;
}

std::optional<Transform> Paint::tile_placement() const {
  const auto* content = std::get_if<SurfaceContent>(&operand.content);
  if (content == nullptr || content->quality != Quality::best ||
      operand.extend_x != Extend::repeat || operand.extend_y != Extend::repeat) {
    return {};
  }
  Paint once = *this;
  once.operand.extend_x = once.operand.extend_y = Extend::none;
  return once.drawing_placement({});
}

bool Command::mixes_plainly() const {
  if (component_alpha && mask) return false;
  // An opaque colour mixes only along its edge, which is the printer's affair.
  const Premultiplied* color = source.color();
  return !linear_light ||
         (op == Operator::over && !mask && color != nullptr && color->alpha() == 255);
}

}  // namespace trapeze::print
