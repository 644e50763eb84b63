#include "session.h"

#include <trapeze/error.h>
#include <wire/batch.h>
#include <wire/display_info.h>
#include <wire/drawing.h>
#include <wire/frame_reader.h>
#include <wire/pixels.h>

#include <capnp/schema.h>
#include <capnp/serialize.h>
#include <fmt/core.h>

#include "client.h"
#include "log.h"

namespace trapeze::daemon {
namespace {

using protocol::Request;
using wire::Role;

/// Descriptors that may wait for their requests.
constexpr std::size_t kWaitingDescriptors = 16;

/// As the schema spells it.
std::string name_of(Request::Reader request) {
  const auto kinds = capnp::Schema::from<Request>().getUnionFields();
  const unsigned kind = request.which();
  if (kind >= kinds.size()) return fmt::format("request {}", kind);
  return kinds[kind].getProto().getName();
}

class Session {
 public:
  Session(Stage& stage, Transport& transport, ClientId id, Role role, std::uint32_t pid)
      : stage_(stage), transport_(transport), id_(id), role_(role), client_(stage, id, pid) {}

  void run() {
    try {
      while (connected_ && receive()) {
        while (const auto frame = frames_.next()) execute(*frame);
        flush();
      }
    } catch (const kj::Exception& error) {
      give_up(error.getDescription().cStr());
    } catch (const Error& error) {
      give_up(error.what());
    }
  }

 private:
  // Messages

  bool receive() {
    if (descriptors_.size() > kWaitingDescriptors) {
      throw Error(fmt::format("{} descriptors wait for a request: the limit is {}",
                              descriptors_.size(), kWaitingDescriptors));
    }
    transport_.wait({}, false);
    const auto bytes = transport_.receive(frames_.space(), descriptors_);
    if (!bytes) return false;
    frames_.commit(*bytes);
    activity_.bytes_received += *bytes;
    return true;
  }

  void execute(wire::Frame frame) {
    ++activity_.messages;
    capnp::FlatArrayMessageReader message(frame, wire::reader_options(frame));
    for (const Request::Reader request : message.getRoot<protocol::Requests>().getRequests()) {
      if (!connected_) return;
      execute(request);
      if (!replies_.empty() && replies_.full()) flush();
    }
  }

  void execute(Request::Reader request) {
    ++serial_;
    ++activity_.requests;
    // Even a request that fails takes its descriptor, so that the next one finds its own.
    const wire::Descriptor descriptor = take_descriptor(request);
    if (failed_ && request.getChained()) return;
    failed_ = false;
    try {
      dispatch(request, descriptor);
    } catch (const Error& error) {
      fail(name_of(request), error.what());
    } catch (const std::bad_alloc&) {
      fail(name_of(request), "the daemon is out of memory");
    }
  }

  wire::Descriptor take_descriptor(Request::Reader request) {
    if (descriptors_.empty()) return {};
    const bool shares =
        request.isWritePixels() && request.getWritePixels().getPixels().isSharedRows();
    if (!shares && !request.isHello()) return {};
    wire::Descriptor oldest = std::move(descriptors_.front());
    descriptors_.pop_front();
    return oldest;
  }

  // Requests

  void dispatch(Request::Reader request, const wire::Descriptor& descriptor) {
    if (!greeted_ && !request.isHello()) throw Error("the first request must be hello");
    switch (request.which()) {
      case Request::HELLO:
        return hello(request.getHello(), descriptor);
      case Request::SYNC:
        client_.wait_until_shown();
        return reply().setSynced();
      case Request::CREATE_SURFACE:
        return create_surface(request.getCreateSurface());
      case Request::DESTROY_SURFACE:
        return client_.destroy_surface(SurfaceId{request.getDestroySurface()});
      case Request::WRITE_PIXELS:
        return write_pixels(request.getWritePixels(), descriptor);
      case Request::READ_PIXELS:
        return read_pixels(request.getReadPixels());
      case Request::EXTEND_SHAPE:
        return extend_shape(request.getExtendShape());
      case Request::DESTROY_SHAPE:
        return client_.destroy_shape(ShapeId{request.getDestroyShape()});
      case Request::WRITE_GLYPH:
        return write_glyph(request.getWriteGlyph());
      case Request::DESTROY_GLYPH:
        return client_.destroy_glyph(GlyphId{request.getDestroyGlyph()});
      case Request::COMPOSITE:
        return client_.composite(decoder_.decode(request.getComposite()));
      case Request::CONFIGURE_WINDOW:
        return configure_window(request.getConfigureWindow());
      case Request::PRESENT:
        return client_.present(SurfaceId{request.getPresent()});
      case Request::INFO:
        return info();
      case Request::SCREENSHOT:
        return screenshot(request.getScreenshot());
    }
    throw Error(fmt::format("version {} has no such request", protocol::CURRENT_VERSION));
  }

  void hello(protocol::Hello::Reader in, const wire::Descriptor& probe) {
    if (greeted_) throw Error("only the first request may be hello");
    if (in.getVersion() == 0) throw Error("version: 0: the oldest is 1");
    greeted_ = true;
    auto welcome = reply().initWelcome();
    welcome.setVersion(std::min(in.getVersion(), protocol::CURRENT_VERSION));
    wire::encode(stage_.constants.limits, welcome.initLimits());
    welcome.getCapabilities().setSharedMemory(static_cast<bool>(probe));
    welcome.getCapabilities().setControl(role_ == Role::control);
  }

  void create_surface(protocol::CreateSurface::Reader in) {
    client_.create_surface(SurfaceId{in.getSurface()}, {in.getWidth(), in.getHeight()},
                           wire::decode(in.getFormat()));
  }

  void write_pixels(protocol::WritePixels::Reader in, const wire::Descriptor& memfd) {
    const SurfaceId surface{in.getSurface()};
    const Offset origin{in.getX(), in.getY()};
    const auto pixels = in.getPixels();
    const auto [band, rows] = pixels.isSharedRows()
                                  ? wire::decode_shared(pixels, memfd, shared_rows_)
                                  : wire::decode_inline(pixels);
    client_.check_image(surface, origin, band.whole);
    client_.write_pixels(surface, origin + band.box().origin(), rows);
  }

  void read_pixels(protocol::ReadPixels::Reader in) {
    const SurfaceId surface{in.getSurface()};
    const Offset origin{in.getX(), in.getY()};
    const Size size{in.getWidth(), in.getHeight()};
    const Format format = client_.check_image(surface, origin, size);
    reply_with_image(size, format, [&](const Box& box, const MutableImageView& room) {
      client_.read_pixels(surface, origin + box.origin(), room);
    });
  }

  void extend_shape(protocol::ExtendShape::Reader in) {
    client_.extend_shape(ShapeId{in.getShape()}, wire::decode(in.getTrapezoids()),
                         in.getFollowing());
  }

  void write_glyph(protocol::WriteGlyph::Reader in) {
    const auto [band, rows] = wire::decode_inline(in.getPixels());
    if (band.rows != band.whole.height) throw Error("pixels: a glyph must come whole");
    client_.write_glyph(GlyphId{in.getGlyph()}, rows);
  }

  void configure_window(protocol::ConfigureWindow::Reader in) {
    const capnp::Text::Reader text = in.getTitle();
    const std::string_view title(text.cStr(), text.size());
    wire::check_title(title);
    std::optional<Offset> position;
    if (in.hasPosition()) position = {in.getPosition().getX(), in.getPosition().getY()};
    client_.configure_window(SurfaceId{in.getSurface()}, position, title);
  }

  void info() {
    require_control();
    const DisplayInfo now = stage_.info();
    wire::encode(now, reply().initInfo());
  }

  void screenshot(protocol::Screenshot::Reader in) {
    require_control();
    const Image image = stage_.screen.capture(WindowId{in.getWindow()});
    reply_with_image(image.size(), image.format(),
                     [&](const Box& box, const MutableImageView& room) {
                       wire::copy_pixels(image.view().part(box), room);
                     });
  }

  void require_control() const {
    if (role_ != Role::control) throw Error("only the control socket may ask for this");
  }

  // Replies

  protocol::Reply::Builder reply() {
    auto answer = replies_.add();
    answer.setSerial(serial_);
    return answer;
  }

  // One band is in memory at a time, however large the image and however slow the client.
  template <typename Read>
  void reply_with_image(Size size, Format format, const Read& read) {
    for (auto band = wire::Band::first(size, format, wire::kPartBytes); connected_ && band.rows > 0;
         band = band.next()) {
      read(band.box(), wire::encode_inline(band, reply().initPixels()));
      if (replies_.full()) flush();
    }
  }

  protocol::Failure::Builder fail(const std::string& request, const char* cause) {
    failed_ = true;
    ++activity_.errors;
    auto failure = reply().initError();
    failure.setRequest(request);
    failure.setCause(cause);
    return failure;
  }

  void give_up(const char* cause) {
    log::warning(
        fmt::format("client {}: broken message: {}", static_cast<std::uint64_t>(id_), cause));
    serial_ = 0;
    fail("message", cause).setFatal(true);
    flush();
  }

  // The roster comes first, so that a client with a reply in hand finds `info` up to date.
  void flush() {
    if (role_ == Role::application) {
      stage_.roster.report(client_.info(), std::exchange(activity_, {}));
    }
    if (replies_.empty()) return;
    replies_.send([&](std::span<iovec> pieces) { connected_ = transport_.send(pieces); });
  }

  Stage& stage_;
  Transport& transport_;
  const ClientId id_;
  const Role role_;
  Client client_;

  wire::FrameReader frames_{wire::kMessageBytes};
  std::deque<wire::Descriptor> descriptors_;
  std::vector<std::byte> shared_rows_;
  wire::CompositeDecoder decoder_;
  wire::ReplyBatch replies_;

  std::uint64_t serial_ = 0;  // Of the request in hand.
  DisplayCounters activity_;  // Since the last report to the roster.
  bool connected_ = true;
  bool greeted_ = false;
  bool failed_ = false;  // Whether the last request did.
};

}  // namespace

void run_session(Stage& stage, Transport& transport, ClientId id, Role role, std::uint32_t pid) {
  const auto number = static_cast<std::uint64_t>(id);
  log::debug(fmt::format("client {}: connected from process {}", number, pid));
  try {
    Session(stage, transport, id, role, pid).run();
  } catch (const std::exception& error) {
    log::warning(fmt::format("client {}: dropped: {}", number, error.what()));
  }
  stage.roster.remove(id);
  log::debug(fmt::format("client {}: gone", number));
}

}  // namespace trapeze::daemon
