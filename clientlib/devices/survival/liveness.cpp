#include "liveness.h"

#include <trapeze/limits.h>

#include <utility>

namespace trapeze::display {
namespace {

constexpr Box kAnySurface = Box::of({limits::kSurfaceSide, limits::kSurfaceSide});

Box area_of(const auto& request) {
  const auto area = request.getArea();
  return intersection({area.getLeft(), area.getTop(), area.getRight(), area.getBottom()},
                      kAnySurface);
}

bool is_opaque(std::uint32_t color) {
  return color >> 24 == 0xFF;
}

bool is_opaque(protocol::Operand::Reader source) {
  if (source.isColor()) return is_opaque(source.getColor());
  const auto transform = source.getTransform();
  const bool is_affine = transform.getWx() == 0 && transform.getWy() == 0 && transform.getW0() == 1;
  if (!source.isLinear() || source.getExtendX() == protocol::Extend::NONE || !is_affine)
    return false;
  const auto stops = source.getLinear().getStops();
  for (const auto stop : stops) {
    if (!is_opaque(stop.getColor())) return false;
  }
  return stops.size() > 0;
}

/// Whether it leaves nothing of what its area held. A chained request may have been skipped, but
/// only shapes are drawn by one.
bool covers(protocol::Composite::Reader request) {
  using Op = protocol::Operator;
  const Op op = request.getOp();
  return request.isEverywhere() && !request.hasMask() && !request.hasClip() &&
         (op == Op::CLEAR || op == Op::SRC || (op == Op::OVER && is_opaque(request.getSource())));
}

}  // namespace

bool Liveness::is_dead(protocol::Request::Reader request) {
  switch (request.which()) {
    case protocol::Request::COMPOSITE:
      return is_dead(request.getComposite());
    case protocol::Request::DRAW_MESH:
      return is_dead(request.getDrawMesh());
    case protocol::Request::WRITE_PIXELS:
      return is_dead(request.getWritePixels());
    case protocol::Request::PRESENT:
      if (std::exchange(futures_[request.getPresent()].is_presented, true)) return true;
      read(request.getPresent());
      return false;
    case protocol::Request::DESTROY_SURFACE:
      futures_[request.getDestroySurface()] = {kAnySurface, true};
      return false;
    case protocol::Request::CREATE_SURFACE:
      futures_.erase(request.getCreateSurface().getSurface());
      return false;
    default:
      return false;
  }
}

bool Liveness::is_dead(protocol::Composite::Reader request) {
  const Box box = area_of(request);
  if (futures_[request.getTarget()].covered.contains(box)) return true;
  if (covers(request)) cover(request.getTarget(), box);
  for (const auto operand : {request.getSource(), request.getMask()}) {
    if (operand.isSurface()) read(operand.getSurface());
  }
  if (request.hasClip()) read(request.getClip().getSurface());
  return false;
}

bool Liveness::is_dead(protocol::DrawMesh::Reader request) {
  if (futures_[request.getTarget()].covered.contains(area_of(request))) return true;
  read(request.getTexture());
  return false;
}

// An image is taken or refused whole, so its first band stands for all of them. A refused one has
// bands that were skipped, and those may lie anywhere.
bool Liveness::is_dead(protocol::WritePixels::Reader request) {
  const Offset origin{request.getX(), request.getY()};
  if (!kAnySurface.contains({origin.x, origin.y, origin.x, origin.y})) return false;
  const auto pixels = request.getPixels();
  const Box box = Box::of({pixels.getWidth(), pixels.getHeight()}, origin);
  if (futures_[request.getSurface()].covered.contains(box)) return true;
  if (pixels.getFirstRow() == 0) cover(request.getSurface(), box);
  return false;
}

void Liveness::cover(std::uint32_t surface, const Box& box) {
  Box& covered = futures_[surface].covered;
  if (box.width() * box.height() > covered.width() * covered.height()) covered = box;
}

}  // namespace trapeze::display
