#pragma once

#include "devices/local_device.h"
#include "lazy_pixels.h"
#include "recording.h"

#include <unordered_map>
#include <vector>

namespace trapeze::print {

/// A device that remembers how each surface was drawn. It refuses what any device refuses, since
/// its base checks each command, and reads back the same bytes, from `LazyPixels`.
class RecordingDevice final : public LocalDevice<Device>, private Recorder {
 public:
  explicit RecordingDevice(bool keeps_trapezoids);

  const Recording& recording(SurfaceId id) const { return recordings_.at(id); }
  std::vector<Hyperlink> links(SurfaceId id) const;

  void create_surface(SurfaceId id, Size size, Format format) override;
  void destroy_surface(SurfaceId id) override;
  void resize_surface(SurfaceId id, Size size) override;
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) override;
  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) override;
  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) override;
  void destroy_shape(ShapeId id) override;
  void write_glyph(GlyphId id, const ImageView& coverage) override;
  void destroy_glyph(GlyphId id) override;
  void composite(const Composite& request) override;
  Capabilities capabilities() const override { return {.keeps_vectors = true}; }

 private:
  void add_link(SurfaceId surface, Hyperlink link, const Box& clip) override;
  void keep_jpeg(SurfaceId surface, JpegFile file) override;
  void write_luminance(SurfaceId mask, SurfaceId colors) override;

  void carry_links(const Composite& request, const Box& affected);
  void start_recording(SurfaceId id, Size size, Format format);
  void record_pixels(SurfaceId id, Recording pixels, Offset origin);
  Command command_for(const Composite& request, const Box& affected);
  Figure figure_for(const Composite& request) const;
  Paint keep(const Operand& operand);
  Recording snapshot(SurfaceId id);
  Recording pixels_of(SurfaceId id, const Box& box);

  bool keeps_trapezoids_;
  LazyPixels pixels_;
  std::unordered_map<SurfaceId, Recording> recordings_;
  std::unordered_map<SurfaceId, std::vector<Hyperlink>> links_;
  std::unordered_map<ShapeId, std::vector<Trapezoid>> shapes_;
  std::size_t requests_ = 0;
};

}  // namespace trapeze::print
