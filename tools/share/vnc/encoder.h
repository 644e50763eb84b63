#pragma once

#include "share/net/stream.h"

#include <trapeze/device.h>

#include <memory>
#include <span>
#include <string>

namespace trapeze::share {

/// A neatvnc server for one viewer, which turns pictures into RFB's updates. It runs on a thread of
/// its own, and no other process can reach it.
class VncEncoder {
 public:
  VncEncoder(const std::string& name, const Image& picture);
  ~VncEncoder();

  /// The viewer's end of the connection, from the first byte of the handshake.
  Stream stream() const;

  void show(const Image& picture, std::span<const Box> damage);
  /// The shape has an image.
  void set_cursor(const PointerShape& shape);
  void send_clipboard(const std::string& latin1);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze::share
