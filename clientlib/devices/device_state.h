#pragma once

#include "assumptions.h"
#include "id_pool.h"

#include <trapeze/device.h>
#include <values/mesh.h>

#include <functional>
#include <memory>

namespace trapeze {

namespace text {
class GlyphCache;
}
class OutlineSink;
class Recorder;
class SeamlessFallback;
class TextureStore;

/// What the library keeps for each device, whoever wrote that device.
struct DeviceState {
  static DeviceState& of(Device& device) { return *device.state_; }

  IdPool ids;
  const std::shared_ptr<Assumptions> assumptions = std::make_shared<Assumptions>();

  /// Takes the paths and the text behind the requests. Null unless the device is for print.
  Recorder* recorder = nullptr;
  /// Null unless the device draws outlines, and is quicker with them.
  OutlineSink* outline_sink = nullptr;
  /// Whether the next two may be called. A user's device and a daemon of release 1.0 lack them, and
  /// the client then draws for them.
  std::function<bool()> has_extensions = [] { return false; };
  std::function<void(const Mesh&)> draw_mesh;
  std::function<void(SurfaceId, Size)> create_seamless;
  /// Moves a new surface into the caller's memory. Only the memory device can.
  std::function<void(SurfaceId, const MutableImageView&)> borrow;
  /// These three are made on first use.
  std::shared_ptr<SeamlessFallback> fallback;
  std::shared_ptr<text::GlyphCache> glyphs;
  std::shared_ptr<TextureStore> textures;
  /// The device has refused a glyph that the cache may take for cached.
  bool lacks_glyphs = false;
};

}  // namespace trapeze
