// A canvas's settings, and the ways to save them.

#include "canvas_state.h"
#include "paint/mipmap.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace trapeze {

Source Canvas::Impl::place(const Source& source) const {
  if (source.surface()) check_device(*source.surface()->device());
  Source placed = source.transformed(state.transform);
  apply_mipmap(placed);
  return placed;
}

void Canvas::Impl::apply_mipmap(Source& placed) const {
  auto* image = std::get_if<SurfaceContent>(&placed.operand_.content);
  if (image == nullptr) return;
  const Quality wanted = state.quality.value_or(image->quality);
  if (image->quality == Quality::mipmap) image->quality = Quality::best;
  // A page has no pixels to reduce to: its viewer filters at a resolution of its own.
  if (wanted != Quality::mipmap || recorder != nullptr) return;
  TextureStore::prepare(device, {.source = placed.operand_});
  const Size whole = placed.surface().value().size();
  const Surface copy = reduced(placed);
  image->surface = copy.id();
  placed.surface_ = copy;
  placed.operand_.to_content = Transform::scaling(1.0 * copy.size().width / whole.width,
                                                  1.0 * copy.size().height / whole.height) *
                               placed.operand_.to_content;
}

void Canvas::Impl::check_device(const Device& other) const {
  if (&other != &device)
    throw Error("a source or a shape must be on the same device as the canvas");
}

void Canvas::Impl::push(bool begins_group, const Scope* scope, std::uint64_t more_bytes) {
  constexpr std::size_t kSavedStates = 1 << 16;
  if (stack.size() == kSavedStates) {
    throw Error(ErrorKind::quota,
                fmt::format("saves and groups nest deeper than the limit of {}", kSavedStates));
  }
  std::uint64_t held = more_bytes + std::span(state.pen.dashes).size_bytes();
  if (state.pen.brush) held += state.pen.brush->shape.points().size_bytes();
  held += stack.empty()
              ? state.clip.bytes_beyond({})
              : state.clip.bytes_beyond(stack.back().state.clip) + stack.back().held_bytes;
  constexpr std::uint64_t kHeldBytes = 448 << 20;
  constexpr std::uint64_t kHeldLayers = 32;
  if (held > kHeldBytes) {
    const auto [width, height] = target.size();
    if (const std::uint64_t most = std::max(kHeldBytes, kHeldLayers * 4 * width * height);
        held > most) {
      throw Error(ErrorKind::quota,
                  fmt::format("open groups and saved states hold more than the limit of {} MiB",
                              most >> 20));
    }
  }
  stack.push_back({state, begins_group, scope, held});
}

Canvas::Canvas(Surface target) : impl_(std::make_unique<Impl>(std::move(target))) {}
Canvas::Canvas(Canvas&&) noexcept = default;
Canvas& Canvas::operator=(Canvas&&) noexcept = default;
Canvas::~Canvas() = default;

const Surface& Canvas::target() const {
  return impl_->target;
}

void Canvas::save() {
  impl_->push(false);
}

void Canvas::restore() {
  std::vector<Saved>& stack = impl_->stack;
  if (stack.empty() || stack.back().begins_group || stack.back().scope != nullptr) {
    throw Error("restore has no save to match");
  }
  impl_->state = std::move(stack.back().state);
  stack.pop_back();
}

Canvas::Scope::Scope(Impl& canvas) : canvas_(canvas) {
  canvas.push(false, this);
}

// Its entry has gone already if a group that began before it has ended.
Canvas::Scope::~Scope() {
  std::vector<Saved>& stack = canvas_.stack;
  const auto own = std::ranges::find(stack.rbegin(), stack.rend(), this, &Saved::scope);
  if (own == stack.rend()) return;
  canvas_.state = std::move(own->state);
  stack.erase(std::prev(own.base()), stack.end());
}

Canvas::Scope Canvas::scope() {
  return Scope(*impl_);
}

Canvas Canvas::child(const Rect& area) const {
  Canvas inner(target());
  inner.impl_->state = impl_->state;
  inner.clip(Path().add_rect(area));
  inner.translate(area.x, area.y);
  inner.impl_->home = inner.transform();
  inner.move_to({});
  return inner;
}

void Canvas::reset_transform() {
  impl_->state.transform = impl_->home;
}

void Canvas::translate(double x, double y) {
  concat(Transform::translation(x, y));
}

void Canvas::scale(double x, double y) {
  concat(Transform::scaling(x, y));
}

void Canvas::rotate(double degrees) {
  concat(Transform::rotation(degrees));
}

void Canvas::concat(const Transform& transform) {
  set_transform(impl_->state.transform * transform);
}

void Canvas::set_transform(const Transform& transform) {
  if (!transform.is_finite()) throw Error("a transform must be finite");
  impl_->state.transform = transform;
}

const Transform& Canvas::transform() const {
  return impl_->state.transform;
}

void Canvas::set_source(const Source& source) {
  if (source.surface()) impl_->check_device(*source.surface()->device());
  impl_->state.source = source;
  if (transform() != Transform{}) impl_->state.source.transform(transform());
  if (source.surface()) impl_->apply_mipmap(impl_->state.source);
}

void Canvas::set_source(Color color) {
  impl_->state.source = color;
}

void Canvas::set_operator(Operator op) {
  if (op > operators().back().op)
    throw Error(fmt::format("there is no operator {}", static_cast<int>(op)));
  impl_->state.op = op;
  impl_->state.operations.reset();
}

void Canvas::set_pen(Pen pen) {
  pen.check();
  impl_->state.pen = std::move(pen);
}

const Pen& Canvas::pen() const {
  return impl_->state.pen;
}

void Canvas::set_edges(Edges edges) {
  impl_->state.edges = edges;
}

void Canvas::set_depth(Depth depth) {
  impl_->state.smooth_depth = depth;
}

void Canvas::set_stripes(Stripes stripes) {
  impl_->state.stripes = stripes;
}

void Canvas::set_linear_light(bool linear) {
  impl_->state.linear_light = linear;
}

void Canvas::set_mode(Mode mode) {
  impl_->state.mode = mode;
}

void Canvas::set_flatness(double pixels) {
  if (!(pixels > 0)) throw Error(fmt::format("flatness must be positive, not {}", pixels));
  impl_->state.flatness = pixels;
}

void Canvas::set_hinting(Hinting hinting) {
  impl_->state.hinting = hinting;
}

Source Canvas::source() const {
  const Source& placed = impl_->state.source;
  const bool is_color = std::holds_alternative<Premultiplied>(placed.operand().content);
  return is_color ? placed : impl_->in_user_space(placed);
}

Operator Canvas::op() const {
  return impl_->state.op;
}

std::optional<Quality> Canvas::quality() const {
  return impl_->state.quality;
}

Edges Canvas::edges() const {
  return impl_->state.edges;
}

Depth Canvas::depth() const {
  return impl_->state.smooth_depth;
}

Stripes Canvas::stripes() const {
  return impl_->state.stripes;
}

bool Canvas::linear_light() const {
  return impl_->state.linear_light;
}

Mode Canvas::mode() const {
  return impl_->state.mode;
}

double Canvas::flatness() const {
  return impl_->state.flatness;
}

Hinting Canvas::hinting() const {
  return impl_->state.hinting;
}

}  // namespace trapeze
