#include "remote_display.h"
#include <compositor/budget.h>
#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <wire/drawing.h>
#include <wire/mesh.h>
#include <wire/pixels.h>

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "clipboard.h"
#include "connection.h"
#include "devices/device_state.h"
#include "devices/outline_sink.h"
#include "remote_windows.h"
#include "requests.h"
#include "shared_buffers.h"

namespace trapeze::display {
namespace {

// A smaller image is not worth a buffer, a message of its own and the wait to get the buffer back.
constexpr std::size_t kSharedFromBytes = 1 << 20;

bool has_no_pixels(Size size) {
  return std::min(size.width, size.height) == 0;
}

class RemoteDisplay final : public Display, OutlineSink {
 public:
  RemoteDisplay(std::unique_ptr<Channel> channel, DrawLabel draw_label)
      : connection_(std::move(channel), state_.assumptions,
                    std::bind_front(&RemoteDisplay::note_refusal, this)),
        windows_(connection_, draw_label) {
    state_.outline_sink = this;
    state_.has_extensions = [this] { return connection_.terms().version >= 2; };
    state_.create_seamless = [this](SurfaceId id, Size size) {
      connection_.post(
          [&](Request request) { encode_creation(id, size, Format::argb32, true, request); });
    };
    state_.draw_mesh = [this](const Mesh& mesh) {
      connection_.post([&](Request request) { meshes_.encode(mesh, request.initDrawMesh()); });
    };
  }

  void create_surface(SurfaceId id, Size size, Format format) override {
    state_.ids.hold(id);
    connection_.post([&](Request request) { encode_creation(id, size, format, false, request); });
  }

  void destroy_surface(SurfaceId id) override {
    note_destruction(id);
    connection_.post([&](Request request) { request.setDestroySurface(number(id)); });
    // A window must close now, even if the application never draws again.
    if (windows_.forget(id)) connection_.flush();
  }

  void resize_surface(SurfaceId id, Size size) override {
    bound_assumptions();
    connection_.post([&](Request request) { encode_resize(id, size, request); });
  }

  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) override {
    if (has_no_pixels(pixels.size)) return;
    check_size(pixels.size);
    bound_assumptions();
    const bool shared = connection_.terms().shares_memory &&
                        pixels.row_bytes() * pixels.size.height >= kSharedFromBytes &&
                        buffers_.prepare();
    const std::size_t part_bytes = shared ? SharedBuffers::kBytes : wire::kPartBytes;
    for (auto band = wire::Band::first(pixels.size, pixels.format, part_bytes); band.rows > 0;
         band = band.next()) {
      const ImageView rows = pixels.part(band.box());
      const auto start = [&](Request request) {
        request.setChained(band.first_row > 0);
        return encode_write(id, origin, request);
      };
      if (shared) {
        if (buffers_.all_lent()) catch_up();
        const SharedBuffers::Buffer& buffer = buffers_.lend();
        wire::copy_pixels(rows, band.view(buffer.data.get()));
        connection_.post([&](Request request) { wire::encode_shared(band, start(request)); },
                         buffer.memfd);
      } else {
        connection_.post([&](Request request) {
          wire::copy_pixels(rows, wire::encode_inline(band, start(request)));
        });
      }
    }
  }

  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) override {
    if (has_no_pixels(pixels.size)) return;
    Format format = pixels.format;
    connection_.ask(
        [&](Request request) {
          auto read = request.initReadPixels();
          read.setSurface(number(id));
          read.setX(origin.x);
          read.setY(origin.y);
          read.setWidth(pixels.size.width);
          read.setHeight(pixels.size.height);
        },
        [&](protocol::Reply::Reader reply) {
          if (!reply.isPixels())
            throw Error(ErrorKind::lost_connection, "readPixels got no pixels");
          const auto [band, rows] = wire::decode_inline(reply.getPixels());
          if (band.whole != pixels.size)
            throw Error(ErrorKind::lost_connection, "readPixels got another size");
          format = band.format;
          if (format == pixels.format) wire::copy_pixels(rows, pixels.part(band.box()));
          return band.is_last();
        });
    if (format != pixels.format) {
      throw Error(fmt::format("readPixels: format: the surface is {}", describe(format).name));
    }
  }

  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) override {
    if (trapezoids.size() > connection_.terms().limits.trapezoids) {
      throw Error(ErrorKind::quota,
                  fmt::format("trapezoids: {}: the limit is {}", trapezoids.size(),
                              connection_.terms().limits.trapezoids));
    }
    state_.ids.hold(id);
    bool chained = false;
    do {
      connection_.post([&](Request request) {
        request.setChained(chained);
        trapezoids = encode_extension(id, trapezoids, request);
      });
      chained = true;
    } while (!trapezoids.empty());
  }

  void destroy_shape(ShapeId id) override {
    note_destruction(id);
    connection_.post([&](Request request) { request.setDestroyShape(number(id)); });
  }

  void write_glyph(GlyphId id, const ImageView& coverage) override {
    check_size(coverage.size);
    if (std::max(coverage.size.width, coverage.size.height) > limits::kGlyphSide) {
      throw Error(
          fmt::format("size: each side of a glyph must be from 1 to {}", limits::kGlyphSide));
    }
    connection_.post([&](Request request) { encode_glyph(id, coverage, request); });
  }

  void destroy_glyph(GlyphId id) override {
    connection_.post([&](Request request) { request.setDestroyGlyph(number(id)); });
  }

  void composite(const Composite& drawing) override {
    wire::check_lists(drawing);
    const auto* trapezoids = std::get_if<std::span<const Trapezoid>>(&drawing.geometry);
    if (trapezoids != nullptr && trapezoids->size() > kPartTrapezoids) {
      composite_in_parts(drawing, *trapezoids);
    } else {
      connection_.post([&](Request request) { encode(drawing, request); });
    }
  }

  Acceleration acceleration() const override { return connection_.terms().acceleration; }
  Capabilities capabilities() const override {
    return {.interactive = true, .reads_back_cheaply = false};
  }
  double scale() const override { return connection_.terms().scale; }

  void configure_window(SurfaceId id, const WindowOptions& options) override {
    bound_assumptions();
    windows_.configure(id, options);
  }
  void set_window_state(SurfaceId id, WindowState state) override { windows_.set_state(id, state); }
  void set_cursor(SurfaceId id, const PointerShape& shape) override {
    windows_.set_cursor(id, shape);
  }
  void set_icon(SurfaceId id, const Image& icon) override { windows_.set_icon(id, icon); }
  void set_caret(SurfaceId id, const Rect& caret) override { windows_.set_caret(id, caret); }

  ScreenInfo screen() override { return connection_.screen(); }

  void migrate(const std::string& address) override { connection_.migrate(address); }

  bool copy(std::span<const ClipboardItem> items) override {
    return clipboard::copy(connection_, items);
  }
  std::vector<std::string> paste_types() override { return clipboard::types(connection_); }
  std::optional<std::string> paste(const std::string& type) override {
    return clipboard::paste(connection_, type);
  }

  void present(SurfaceId id) override {
    connection_.post([&](Request request) { request.setPresent(number(id)); });
    connection_.flush();
  }

  void request_frame(SurfaceId id) override {
    connection_.post([&](Request request) { request.setRequestFrame(number(id)); });
  }

  void flush() override { connection_.flush(); }

  void sync() override {
    catch_up();
    connection_.throw_first_error();
  }

  Event wait_event() override {
    std::optional<Event> event;
    while (!event) event = windows_.next_event(kNever);
    return *event;
  }

  std::optional<Event> poll_event(std::chrono::milliseconds timeout) override {
    return windows_.next_event(deadline_after(timeout));
  }

  int event_descriptor() override { return connection_.event_descriptor(); }

  void report_idle() override { connection_.report_idle(); }

  void wait_for_close() override {
    for (Event::Kind kind{}; kind != Event::Kind::close && kind != Event::Kind::close_request;) {
      try {
        kind = wait_event().kind;
      } catch (const EventsDropped&) {
        // No one wanted them.
      } catch (const Error&) {
        if (connection_.had_goodbye()) return;
        throw;
      }
    }
  }

 private:
  bool takes(const Outline& outline, const Box& area) const override {
    const Terms& terms = connection_.terms();
    return terms.version >= 2 && terms.acceleration.backend == "cpu" &&
           compositor::is_within(outline, {}, area, terms.limits.request_work);
  }

  void composite_outline(const Composite& drawing, const Outline& outline,
                         const Transform& from_path) override {
    wire::check_lists(drawing);
    connection_.post([&](Request request) {
      auto composite = encode(drawing, request);
      if (is_direct()) return wire::encode_plainly(outline, composite.initOutline());
      outlines_.encode(outline, from_path, drawing, composite);
    });
  }

  /// Whether messages go to this daemon and no other, as they are.
  bool is_direct() const { return connection_.terms().shares_memory; }

  protocol::Composite::Builder encode(const Composite& drawing, Request request) const {
    auto out = request.initComposite();
    const bool is_brief = is_direct() && connection_.terms().version >= 2;
    is_brief ? wire::encode_briefly(drawing, out) : wire::encode(drawing, out);
    return out;
  }

  // What the daemon refused to make is still freed by its owner, which is no second fault. So a
  // refusal to free is news only for an id that was never asked for.
  template <typename Id>
  void note_destruction(Id id) {
    if (!state_.ids.release(id)) bad_destructions_.insert(state_.assumptions->last_request() + 1);
  }

  bool note_refusal(std::string_view request, Assumptions::Serial serial) {
    if (request == "writeGlyph") state_.lacks_glyphs = true;
    const bool destroys = request == "destroySurface" || request == "destroyShape";
    return !destroys || bad_destructions_.erase(serial) > 0;
  }

  // An application that never waits hears of no success, and its assumptions would grow for ever.
  void bound_assumptions() {
    if (state_.assumptions->are_piling_up()) catch_up();
  }

  // The parts gather in a shape, so that the mask is applied once, and not at all if a part fails.
  void composite_in_parts(Composite drawing, std::span<const Trapezoid> trapezoids) {
    const ShapeId shape = new_shape_id();
    extend_shape(shape, trapezoids);
    drawing.geometry = shape;
    connection_.post([&](Request request) {
      request.setChained(true);
      encode(drawing, request);
    });
    destroy_shape(shape);
  }

  void catch_up() {
    connection_.catch_up();
    buffers_.take_back();
  }

  DeviceState& state_ = DeviceState::of(*this);
  std::unordered_set<Assumptions::Serial> bad_destructions_;
  Connection connection_;
  RemoteWindows windows_;
  SharedBuffers buffers_;
  wire::OutlineEncoder outlines_;
  wire::MeshEncoder meshes_;
};

}  // namespace

std::shared_ptr<Display> make_remote_display(std::unique_ptr<Channel> channel,
                                             DrawLabel draw_label) {
  return std::make_shared<RemoteDisplay>(std::move(channel), draw_label);
}

}  // namespace trapeze::display
