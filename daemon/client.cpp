#include "client.h"

#include <compositor/samples.h>
#include <trapeze/error.h>
#include <wire/quotas.h>

#include <fmt/core.h>

#include <utility>

namespace trapeze::daemon {
namespace {

// What a resource costs beside its pixels or trapezoids, so that countless tiny ones count too.
constexpr std::uint64_t kOverheadBytes = 2048;

}  // namespace

Client::Client(SharedState& shared, Connection& connection)
    : shared_(shared),
      quotas_(shared.constants.limits),
      connection_(connection),
      share_(shared.memory),
      context_(shared.backend, &connection.transport),
      mailbox_(quotas_.events, shared.screen.clock()) {}

Client::~Client() {
  if (!survives()) leave();
  for (auto& [surface, window] : windows_) {
    const std::uint64_t other_bytes = window.extra_bytes() + kOverheadBytes;
    unclaimed_.try_emplace(surface, shared_.screen, shared_.memory, std::move(window), other_bytes);
  }
  if (survives()) shared_.survivors.leave(connection_, key_, std::move(unclaimed_));
  shared_.screen.remove_respondent(connection_.id);
}

ClientInfo Client::info() const {
  const compositor::Usage usage = context_.usage();
  return {connection_.id, connection_.identity.pid, usage.surfaces, usage.shapes, memory_bytes()};
}

void Client::create_surface(SurfaceId id, Size size, Format format, bool is_seamless) {
  check_size(size);
  check_resources("surface");
  check_memory("size", shared_.backend.bytes_for(size, format) +
                           (is_seamless ? compositor::Samples::fixed_bytes(size) : 0));
  is_seamless ? context_.create_seamless_surface(id, size)
              : context_.create_surface(id, size, format);
}

void Client::resize_surface(SurfaceId id, Size size) {
  const Format format = context_.buffer(id).format();
  check_size(size);
  const auto window = windows_.find(id);
  // The old pixels and the new exist side by side for a moment.
  std::uint64_t more = shared_.backend.bytes_for(size, format);
  if (const compositor::Samples* samples = context_.buffer(id).samples())
    more += samples->bytes() + compositor::Samples::fixed_bytes(size);
  if (window != windows_.end()) {
    const OwnWindow& own = window->second;
    more += std::max(own.frames.bytes_for(shared_.backend, size, format) + own.extra_bytes(),
                     own.charged_bytes) -
            own.charged_bytes;
  }
  check_memory("size", more);
  context_.resize_surface(id, size);
  if (window == windows_.end()) return;
  window->second.frames.add_damage(Box::of(size));
  charge(id, window->second);
}

void Client::destroy_surface(SurfaceId id) {
  context_.destroy_surface(id);
  if (const auto window = windows_.extract(id)) {
    windows_bytes_ -= window.mapped().charged_bytes;
    shared_.screen.remove(window.mapped().id);
    note_screen_change();
  }
}

void Client::write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) {
  context_.write_pixels(id, origin, pixels);
  if (const auto window = windows_.find(id); window != windows_.end()) {
    window->second.frames.add_damage(Box::of(pixels.size, origin));
  }
}

void Client::read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) {
  context_.read_pixels(id, origin, pixels);
}

void Client::extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids, std::size_t following,
                          bool chained) {
  const std::optional<Extension> earlier = std::exchange(extension_, std::nullopt);
  const bool exists = context_.has_shape(id);
  const bool continues = chained && exists && earlier && earlier->shape == id;
  const Extension whole =
      continues
          ? *earlier
          : Extension{id, exists ? std::optional(context_.trapezoids_in(id).size()) : std::nullopt};
  try {
    if (!exists) check_resources("shape");
    check_memory("trapezoids", (trapezoids.size() + following) * sizeof(Trapezoid));
    context_.extend_shape(id, trapezoids);
  } catch (...) {
    if (continues && whole.count_before) context_.truncate_shape(id, *whole.count_before);
    if (continues && !whole.count_before) context_.destroy_shape(id);
    throw;
  }
  if (following > 0) extension_ = whole;
}

void Client::destroy_shape(ShapeId id) {
  context_.destroy_shape(id);
  extension_.reset();
}

void Client::write_glyph(GlyphId id, const ImageView& coverage) {
  check_memory("pixels", coverage.row_bytes() * coverage.size.height);
  context_.write_glyph(id, coverage);
}

void Client::destroy_glyph(GlyphId id) {
  context_.destroy_glyph(id);
}

void Client::set_budget() {
  const std::uint64_t own_room =
      quotas_.memory_bytes - std::min(quotas_.memory_bytes, memory_bytes());
  context_.set_budget({quotas_.request_work, own_room, this});
}

void Client::write_samples(SurfaceId id, std::span<const SampleWrite> writes) {
  set_budget();
  context_.write_samples(id, writes);
  if (const auto window = windows_.find(id); window != windows_.end())
    window->second.frames.add_damage(context_.buffer(id).bounds());
}

void Client::draw_mesh(const Mesh& mesh) {
  set_budget();
  const Box damage = context_.draw_mesh(mesh);
  if (const auto window = windows_.find(mesh.target); window != windows_.end())
    window->second.frames.add_damage(damage);
}

void Client::composite(const Composite& request, const Outline* outline) {
  set_budget();
  const auto window = windows_.find(request.target);
  if (window == windows_.end()) return context_.composite(request, outline);
  Box damage;
  context_.composite(request, outline, &damage);
  window->second.frames.add_damage(damage);
}

void Client::wait_until_shown() {
  context_.finish();
  if (std::exchange(output_is_behind_, false)) shared_.output.wait_until_shown();
}

std::uint64_t Client::memory_bytes() const {
  const compositor::Usage usage = context_.usage();
  const std::uint64_t resources = usage.surfaces + usage.shapes + windows_.size();
  return usage.bytes + windows_bytes_ + resources * kOverheadBytes;
}

void Client::check_memory(std::string_view field, std::uint64_t more_bytes) {
  const std::uint64_t held = memory_bytes();
  wire::check_memory_quota(field, more_bytes + kOverheadBytes, held, quotas_);
  if (!share_.resize(held + more_bytes + kOverheadBytes)) {
    throw Error(ErrorKind::quota,
                fmt::format("{}: {} bytes more exceed the daemon's total memory quota of {}", field,
                            more_bytes + kOverheadBytes, shared_.memory.bytes()));
  }
}

void Client::check_resources(std::string_view field) const {
  const compositor::Usage usage = context_.usage();
  wire::check_resource_quota(field, usage.surfaces + usage.shapes, quotas_);
}

}  // namespace trapeze::daemon
