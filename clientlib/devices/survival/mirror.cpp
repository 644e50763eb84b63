#include "mirror.h"

#include <compositor/samples.h>
#include <trapeze/limits.h>
#include <wire/quotas.h>
#include <wire/samples.h>

#include <utility>

namespace trapeze::display {

using Which = protocol::Request::Which;
using compositor::footprint;

Terms provisional_terms() {
  return {.version = protocol::CURRENT_VERSION,
          .limits = {.memory_bytes = UINT64_MAX,
                     .trapezoids = limits::kTrapezoids,
                     .resources = UINT32_MAX,
                     .windows = UINT32_MAX,
                     .events = 4096,
                     .request_work = compositor::Budget::kUnlimited}};
}

void Mirror::set_terms(const Terms& terms) {
  terms_ = lenient_terms_ = terms;
  lenient_terms_.limits = provisional_terms().limits;
}

void Mirror::apply(protocol::Request::Reader request, Verdict verdict) {
  if (has_failed_ && request.getChained()) return;
  has_failed_ = true;
  const bool is_later_part = request.isExtendShape() && request.getChained();
  if (!is_later_part && !request.isSync()) extension_.reset();
  if (verdict == Verdict::refused) return undo_extension();
  try {
    run(request, verdict == Verdict::dead, verdict == Verdict::open ? terms_ : lenient_terms_);
  } catch (const Error&) {
    undo_extension();
    throw;
  }
  has_failed_ = false;
}

void Mirror::run(protocol::Request::Reader request, bool is_dead, const Terms& terms) {
  switch (request.which()) {
    case Which::COMPOSITE:
      return is_dead ? void() : composite(request.getComposite(), terms);
    case Which::DRAW_MESH:
      return is_dead ? void() : draw_mesh(meshes_.decode(request.getDrawMesh()), terms);
    case Which::WRITE_PIXELS:
      return is_dead ? void() : write_pixels(request.getWritePixels());
    case Which::CREATE_SURFACE:
      return create_surface(request.getCreateSurface(), terms);
    case Which::RESIZE_SURFACE:
      return resize_surface(request.getResizeSurface(), terms);
    case Which::DESTROY_SURFACE:
      return destroy_surface(SurfaceId{request.getDestroySurface()});
    case Which::EXTEND_SHAPE:
      return extend_shape(request.getExtendShape(), terms);
    case Which::DESTROY_SHAPE:
      context_.destroy_shape(ShapeId{request.getDestroyShape()});
      shapes_.erase(ShapeId{request.getDestroyShape()});
      return;
    case Which::WRITE_GLYPH:
      return write_glyph(request.getWriteGlyph(), terms);
    case Which::DESTROY_GLYPH:
      return context_.destroy_glyph(GlyphId{request.getDestroyGlyph()});
    default:
      windows_.apply(request, terms, [&](SurfaceId id) { surface(id); });
      if (!request.isPresent()) return;
      Surface& shown = surface(SurfaceId{request.getPresent()});
      shown.is_frame = !is_dead;
      shown.frame.reset();
  }
}

void Mirror::create_surface(protocol::CreateSurface::Reader in, const Terms& terms) {
  const SurfaceId id{in.getSurface()};
  const Surface made{
      {in.getWidth(), in.getHeight()}, wire::decode(in.getFormat()), wire::is_seamless(in)};
  if (id == SurfaceId::none || surfaces_.contains(id)) {
    // The context has the words for that.
    prepare_to_read(id);
    context_.create_surface(id, made.size, made.format);
  }
  check_size(made.size);
  check_resources("surface", terms);
  check_memory("size", footprint(made.size, made.format), terms);
  surfaces_.emplace(id, made);
  blank_bytes_ += footprint(made.size, made.format);
}

void Mirror::resize_surface(protocol::ResizeSurface::Reader in, const Terms& terms) {
  const SurfaceId id{in.getSurface()};
  const Size size{in.getWidth(), in.getHeight()};
  Surface& resized = surface(id);
  check_size(size);
  check_memory("size", footprint(size, resized.format), terms);
  if (resized.has_pixels || resized.is_frame) {
    prepare_to_change(id);
    context_.resize_surface(id, size);
  } else {
    blank_bytes_ += footprint(size, resized.format) - footprint(resized.size, resized.format);
  }
  resized.size = size;
}

void Mirror::destroy_surface(SurfaceId id) {
  if (const Surface& freed = surface(id); freed.has_pixels) {
    context_.destroy_surface(id);
  } else {
    blank_bytes_ -= footprint(freed.size, freed.format);
  }
  surfaces_.erase(id);
  windows_.remove(id);
}

// A daemon also counts its windows' frames, so what it would take is never refused here.
void Mirror::check_memory(std::string_view field, std::uint64_t more_bytes,
                          const Terms& terms) const {
  wire::check_memory_quota(field, more_bytes, blank_bytes_ + context_.usage().bytes, terms.limits);
}

void Mirror::check_resources(std::string_view field, const Terms& terms) const {
  wire::check_resource_quota(field, surfaces_.size() + shapes_.size(), terms.limits);
}

void Mirror::write_pixels(protocol::WritePixels::Reader in) {
  const SurfaceId id{in.getSurface()};
  const Offset origin{in.getX(), in.getY()};
  const auto [band, rows] = wire::decode_inline(in.getPixels());
  prepare_to_change(id);
  context_.check_image(id, origin, band.whole);
  context_.write_pixels(id, origin + band.box().origin(), rows);
}

void Mirror::read_pixels(protocol::ReadPixels::Reader in,
                         const std::function<protocol::Pixels::Builder()>& add) {
  const SurfaceId id{in.getSurface()};
  const Offset origin{in.getX(), in.getY()};
  const Size size{in.getWidth(), in.getHeight()};
  prepare_to_read(id);
  const Format format = context_.check_image(id, origin, size);
  for (auto band = wire::Band::first(size, format, wire::kPartBytes); band.rows > 0;
       band = band.next())
    context_.read_pixels(id, origin + band.box().origin(), wire::encode_inline(band, add()));
}

void Mirror::extend_shape(protocol::ExtendShape::Reader in, const Terms& terms) {
  const ShapeId id{in.getShape()};
  const auto count =
      shapes_.contains(id) ? std::optional(context_.trapezoids_in(id).size()) : std::nullopt;
  const std::span<const Trapezoid> trapezoids = wire::decode(in.getTrapezoids());
  if (!count) check_resources("shape", terms);
  check_memory("trapezoids", (trapezoids.size() + in.getFollowing()) * sizeof(Trapezoid), terms);
  context_.extend_shape(id, trapezoids);
  shapes_.insert(id);
  if (!extension_) extension_ = {id, count};
}

void Mirror::undo_extension() {
  const std::optional<Extension> whole = std::exchange(extension_, std::nullopt);
  if (!whole) return;
  if (whole->count_before) return context_.truncate_shape(whole->shape, *whole->count_before);
  context_.destroy_shape(whole->shape);
  shapes_.erase(whole->shape);
}

void Mirror::write_glyph(protocol::WriteGlyph::Reader in, const Terms& terms) {
  const ImageView coverage = wire::decode_whole(in.getPixels(), "pixels");
  check_memory("pixels", coverage.row_bytes() * coverage.size.height, terms);
  context_.write_glyph(GlyphId{in.getGlyph()}, coverage);
}

void Mirror::composite(protocol::Composite::Reader in, const Terms& terms) {
  const Composite& request = decoder_.decode(in);
  for (const auto operand : {in.getSource(), in.getMask()}) {
    if (operand.isSurface()) prepare_to_read(SurfaceId{operand.getSurface()});
  }
  if (request.clip) prepare_to_read(request.clip->surface);
  prepare_to_change(request.target);
  context_.set_budget({.work = terms.limits.request_work});
  context_.composite(request, decoder_.outline());
}

void Mirror::draw_mesh(const Mesh& mesh, const Terms& terms) {
  prepare_to_read(mesh.texture);
  prepare_to_change(mesh.target);
  context_.set_budget({.work = terms.limits.request_work});
  context_.draw_mesh(mesh);
}

Mirror::Surface& Mirror::surface(SurfaceId id) {
  // The context has no such surface either, and throws.
  if (!surfaces_.contains(id)) context_.buffer(id);
  return surfaces_.at(id);
}

// Neither of these two minds a surface that does not exist.

void Mirror::prepare_to_read(SurfaceId id) {
  const auto found = surfaces_.find(id);
  if (found == surfaces_.end() || found->second.has_pixels) return;
  found->second.is_seamless ? context_.create_seamless_surface(id, found->second.size)
                            : context_.create_surface(id, found->second.size, found->second.format);
  found->second.has_pixels = true;
  blank_bytes_ -= footprint(found->second.size, found->second.format);
}

void Mirror::prepare_to_change(SurfaceId id) {
  prepare_to_read(id);
  const auto found = surfaces_.find(id);
  if (found == surfaces_.end() || !found->second.is_frame) return;
  Surface& changing = found->second;
  context_.read_pixels(id, {},
                       changing.frame.emplace(changing.size, changing.format).mutable_view());
  changing.is_frame = false;
}

void Mirror::restore(const AddRequest& add, const Terms& terms, DrawLabel draw_label) {
  for (const auto& [id, own] : surfaces_) {
    encode_creation(id, own.frame ? own.frame->size() : own.size, own.format,
                    own.is_seamless && terms.version >= 2, add());
    if (own.has_pixels) send_pixels(id, own, own.frame, add);
  }
  for (const ShapeId id : shapes_) {
    std::span<const Trapezoid> rest = context_.trapezoids_in(id);
    do {
      rest = encode_extension(id, rest, add());
    } while (!rest.empty());
  }
  for (std::uint32_t id = 0; const compositor::Glyph& glyph : context_.glyphs()) {
    if (!glyph.bytes.empty()) encode_glyph(GlyphId{id}, glyph.view(), add());
    ++id;
  }
  windows_.restore(add, terms, draw_label);
  for (const auto& [id, own] : surfaces_) {
    if (own.frame && own.frame->size() != own.size) encode_resize(id, own.size, add());
    if (own.frame) send_pixels(id, own, std::nullopt, add);
    if (own.is_seamless && own.has_pixels && terms.version >= 2) send_samples(id, own.size, add);
  }
}

void Mirror::send_samples(SurfaceId id, Size size, const AddRequest& add) {
  const compositor::Samples& samples = *context_.buffer(id).samples();
  compositor::Samples::Classes room;
  std::vector<SampleWrite> writes;
  const auto send = [&] { wire::encode(id, std::exchange(writes, {}), add().initWriteSamples()); };
  for (int y = 0; y < size.height; ++y) {
    compositor::Samples::for_each(
        0, size.width, [&](int x) { return samples.split_from(x, y); },
        [&](int x) {
          for (const auto& [which, color] : samples.read(samples.index_of(x, y), {}, room))
            writes.push_back(
                {static_cast<std::uint16_t>(x), static_cast<std::uint16_t>(y), color, which});
          if (writes.size() >= SampleWrite::kMostInRequest / 8) send();
        });
  }
  if (!writes.empty()) send();
}

// Sends `frame` in place of the surface's own, if there is one.
void Mirror::send_pixels(SurfaceId id, const Surface& surface, const std::optional<Image>& frame,
                         const AddRequest& add) {
  const Size size = frame ? frame->size() : surface.size;
  for (auto band = wire::Band::first(size, surface.format, wire::kPartBytes); band.rows > 0;
       band = band.next()) {
    const MutableImageView room = wire::encode_inline(band, encode_write(id, {}, add()));
    frame ? wire::copy_pixels(frame->view().part(band.box()), room)
          : context_.read_pixels(id, band.box().origin(), room);
  }
}

}  // namespace trapeze::display
