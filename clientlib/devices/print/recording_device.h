#pragma once

#include "devices/local_device.h"
#include "recording.h"

#include <unordered_map>
#include <vector>

namespace trapeze::print {

/// A memory device that also remembers how each surface was drawn. So it refuses what any device
/// refuses, and reads back the same bytes.
class RecordingDevice final : public LocalDevice<Device> {
 public:
  explicit RecordingDevice(bool keeps_trapezoids);

  const Recording& recording(SurfaceId id) const { return recordings_.at(id); }

  void create_surface(SurfaceId id, Size size, Format format) override;
  void destroy_surface(SurfaceId id) override;
  void resize_surface(SurfaceId id, Size size) override;
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) override;
  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) override;
  void destroy_shape(ShapeId id) override;
  void composite(const Composite& request) override;
  Capabilities capabilities() const override { return {.keeps_vectors = true}; }

 private:
  void start_recording(SurfaceId id, Size size, Format format);
  void record_pixels(SurfaceId id, const Box& box);
  Command command_for(const Composite& request, const Box& affected);
  Figure figure_for(const Composite& request) const;
  Paint keep(const Operand& operand);
  Recording snapshot(SurfaceId id);
  Recording pixels_of(SurfaceId id, const Box& box);

  bool keeps_trapezoids_;
  Recorder recorder_;
  std::unordered_map<SurfaceId, Recording> recordings_;
  std::unordered_map<ShapeId, std::vector<Trapezoid>> shapes_;
  std::size_t requests_ = 0;
};

}  // namespace trapeze::print
