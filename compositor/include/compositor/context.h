#pragma once

#include <compositor/backend.h>
#include <compositor/budget.h>
#include <compositor/filter_cache.h>
#include <values/sample_set.h>

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

namespace trapeze::compositor {

/// What one client holds.
struct Usage {
  std::size_t surfaces = 0;
  std::size_t shapes = 0;
  std::size_t bytes = 0;  ///< Of pixels, trapezoids and glyphs.
};

/// One client's resources, and the one place where its drawing commands are checked. The memory
/// device and the daemon both hand their commands here.
///
/// A bad command changes nothing and throws an `Error` that reads `field: cause`. Enumerators out
/// of range count as bad, so a decoder may cast them unchecked.
class Context {
 public:
  /// With a `cancellation`, any call may throw `Cancelled`. The context is then only to be
  /// destroyed.
  explicit Context(Backend& backend, const Cancellation* cancellation = nullptr)
      : backend_(backend), cancellation_(cancellation), filters_(backend) {}

  void create_surface(SurfaceId id, Size size, Format format);
  /// One in argb32 that keeps a colour for each sample.
  void create_seamless_surface(SurfaceId id, Size size);
  /// Gives a surface other pixels of the same size and format, which suit the back end.
  void replace_pixels(SurfaceId id, std::unique_ptr<PixelBuffer> pixels);
  void destroy_surface(SurfaceId id);
  /// Keeps the pixels that both sizes have. The others are as in a new surface.
  void resize_surface(SurfaceId id, Size size);
  /// Throws unless an image of `size` at `origin` lies inside the surface, and returns the format.
  /// An image that travels in parts is checked whole, so that no part of a bad one is written.
  Format check_image(SurfaceId id, Offset origin, Size size);
  /// The pixels have the surface's format and, placed at `origin`, lie inside it.
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels);
  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels);
  /// The surface is seamless, and the pixels lie inside it.
  void write_samples(SurfaceId id, std::span<const SampleWrite> writes);

  /// Appends to a shape, which its first trapezoids create.
  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids);
  void destroy_shape(ShapeId id);
  /// Drops all but its first `count` trapezoids.
  void truncate_shape(ShapeId id, std::size_t count);
  std::span<const Trapezoid> trapezoids_in(ShapeId id) const {
    return shape(id, "shape").trapezoids;
  }
  bool has_shape(ShapeId id) const { return shapes_.contains(id); }

  /// Keeps a glyph's coverage, a8 or argb32, in place of any with that id.
  void write_glyph(GlyphId id, const ImageView& coverage);
  void destroy_glyph(GlyphId id);
  /// By id.
  std::span<const Glyph> glyphs() const { return glyphs_; }

  /// A request that would take more than the budget is a bad one. At first there is no limit.
  void set_budget(Budget budget) { budget_ = budget; }

  /// An `outline` takes the place of the request's geometry. If anything is drawn, `damage` gets a
  /// box that holds every pixel which can have changed, and few others.
  void composite(const Composite& request, const Outline* outline = nullptr, Box* damage = nullptr);
  /// That box, with nothing drawn.
  Box affected_area(const Composite& request);
  /// Returns a box that holds every pixel which can have changed.
  Box draw_mesh(const Mesh& mesh);
  /// Waits until all is drawn.
  void finish();
  /// Says that no more is coming for now, so drawing that waits for company had better be done.
  void set_aside_unfinished();

  /// The pixels of a surface. `field` names the id in the error, if there is no such surface.
  PixelBuffer& buffer(SurfaceId id, std::string_view field = "surface") {
    const auto [recent_id, pixels] = recent_[static_cast<std::size_t>(id) % recent_.size()];
    return recent_id == id && pixels != nullptr ? *pixels : look_up(id, field);
  }
  /// The same, for a caller that may draw on them from now on without telling the context.
  PixelBuffer& lend(SurfaceId id);
  Usage usage() const { return {surfaces_.size(), shapes_.size(), bytes_ + glyph_bytes_}; }

 private:
  struct StoredShape {
    std::vector<Trapezoid> trapezoids;
    Extent extent;
  };

  void check_new(SurfaceId id, Size size) const;
  void add_surface(SurfaceId id, std::unique_ptr<PixelBuffer> pixels);
  /// Counts what `change` does to the memory of a seamless surface's samples.
  void change_samples(const Samples& samples, const std::function<void()>& change);
  void composite_seamless(const Job& job);
  Job plan(const Composite& request, const Outline* outline);
  PixelBuffer& look_up(SurfaceId id, std::string_view field);
  void note_unfinished(SurfaceId id);
  const PixelBuffer* check_operand(const Operand& operand, std::string_view field);
  const PixelBuffer* check_pattern(const Operand& operand, std::string_view field);
  JobGeometry check_geometry(const Composite& request) const;
  void check_glyph(GlyphId id, std::string_view field) const;
  const StoredShape& shape(ShapeId id, std::string_view field) const;
  std::size_t bytes_in(const PixelBuffer& surface) const;

  Backend& backend_;
  const Cancellation* cancellation_;
  Budget budget_;
  FilterCache filters_;
  std::vector<Glyph> glyphs_;  ///< By id. They outlast any drawing on the surfaces.
  std::unordered_map<SurfaceId, std::unique_ptr<PixelBuffer>> surfaces_;
  std::unordered_map<ShapeId, StoredShape> shapes_;
  /// Spares most requests the map's division.
  std::array<std::pair<SurfaceId, PixelBuffer*>, 16> recent_{};
  SurfaceId unfinished_ = SurfaceId::none;
  std::size_t bytes_ = 0;
  std::size_t glyph_bytes_ = 0;
};

}  // namespace trapeze::compositor
