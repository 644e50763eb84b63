#pragma once

#include <trapeze/device.h>

#include <memory>

namespace trapeze {

namespace text {
class GlyphCache;
}
class Recorder;
class TextureStore;

/// What the library keeps for each device, whoever wrote that device.
struct DeviceState {
  static DeviceState& of(Device& device) { return *device.state_; }

  /// Takes the paths and the text behind the requests. Null unless the device is for print.
  Recorder* recorder = nullptr;
  /// These two are made on first use.
  std::shared_ptr<text::GlyphCache> glyphs;
  std::shared_ptr<TextureStore> textures;
  /// The device has refused a glyph that the cache may take for kept.
  bool lacks_glyphs = false;
};

}  // namespace trapeze
