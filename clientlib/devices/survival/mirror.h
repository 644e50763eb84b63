#pragma once

#include <compositor/context.h>
#include <compositor/cpu.h>
#include <wire/drawing.h>
#include <wire/mesh.h>

#include <functional>
#include <map>
#include <optional>
#include <set>

#include "mirror_windows.h"

namespace trapeze::display {

/// The client's own copy of all that it has in a daemon. The same compositor draws it, so it has
/// the same bytes.
class Mirror {
 public:
  /// What is known of a request.
  enum class Verdict : std::uint8_t {
    taken,    ///< A daemon has run it, unless it was chained to one that failed.
    dead,     ///< The same, and its pixels are of no use to any later request.
    refused,  ///< It changes nothing.
    open,     ///< No daemon has answered for it, so the mirror judges it as the last one would.
  };

  /// Of the last daemon.
  void set_terms(const Terms& terms);
  /// Throws an `Error` if it refuses an `open` request. It answers none.
  void apply(protocol::Request::Reader request, Verdict verdict);
  /// Whether a chained request would be skipped now.
  bool has_failed() const { return has_failed_; }

  /// Gives each band of the answer to `add`, or throws an `Error`.
  void read_pixels(protocol::ReadPixels::Reader in,
                   const std::function<protocol::Pixels::Builder()>& add);
  MirrorWindows& windows() { return windows_; }

  /// Writes the requests that give an empty daemon the same state.
  void restore(const AddRequest& add, const Terms& terms, DrawLabel draw_label);

 private:
  /// Most surfaces only ever get dead drawing, so each has no pixels until it needs them.
  struct Surface {
    Size size;
    Format format = Format::argb32;
    bool is_seamless = false;
    bool has_pixels = false;
    /// Whether it is as it was when last presented. Otherwise `frame` has that, if it matters.
    bool is_frame = false;
    std::optional<Image> frame{};
  };

  /// Trapezoids that are arriving in parts.
  struct Extension {
    ShapeId shape;
    std::optional<std::size_t> count_before;  ///< Nothing if they create the shape.
  };

  void run(protocol::Request::Reader request, bool is_dead, const Terms& terms);
  void create_surface(protocol::CreateSurface::Reader in, const Terms& terms);
  void resize_surface(protocol::ResizeSurface::Reader in, const Terms& terms);
  void destroy_surface(SurfaceId id);
  void write_pixels(protocol::WritePixels::Reader in);
  void extend_shape(protocol::ExtendShape::Reader in, const Terms& terms);
  void write_glyph(protocol::WriteGlyph::Reader in, const Terms& terms);
  void undo_extension();
  void composite(protocol::Composite::Reader in, const Terms& terms);
  void draw_mesh(const Mesh& mesh, const Terms& terms);
  void check_memory(std::string_view field, std::uint64_t more_bytes, const Terms& terms) const;
  void check_resources(std::string_view field, const Terms& terms) const;

  Surface& surface(SurfaceId id);
  void prepare_to_read(SurfaceId id);
  void prepare_to_change(SurfaceId id);
  void send_pixels(SurfaceId id, const Surface& surface, const std::optional<Image>& frame,
                   const AddRequest& add);
  void send_samples(SurfaceId id, Size size, const AddRequest& add);

  std::unique_ptr<compositor::Backend> backend_ = compositor::make_cpu_backend();
  compositor::Context context_{*backend_};
  wire::CompositeDecoder decoder_;
  wire::MeshDecoder meshes_;
  std::map<SurfaceId, Surface> surfaces_;
  std::uint64_t blank_bytes_ = 0;  // Of the surfaces that have no pixels yet.
  std::set<ShapeId> shapes_;
  std::optional<Extension> extension_;
  MirrorWindows windows_;

  Terms terms_;
  Terms lenient_terms_;  // For what a daemon has taken.
  bool has_failed_ = false;
};

/// What a client goes by until it has met a daemon: the newest protocol, and no quotas.
Terms provisional_terms();

}  // namespace trapeze::display
