#include "session.h"

#include <trapeze/error.h>
#include <wire/batch.h>
#include <wire/display_info.h>
#include <wire/drawing.h>
#include <wire/event.h>
#include <wire/failure.h>
#include <wire/frame_reader.h>
#include <wire/mesh.h>
#include <wire/pixels.h>
#include <wire/samples.h>
#include <wire/window.h>
#include <wire/window_requests.h>

#include <capnp/serialize.h>
#include <fmt/core.h>

#include "client.h"
#include "control.h"
#include "follower.h"
#include "log.h"

namespace trapeze::daemon {
namespace {

using protocol::Request;
using wire::Role;

/// So many events fit a socket that has room, whatever they hold.
constexpr std::size_t kEventsAtOnce = 32;

constexpr std::size_t kKeptSharedBytes = 1 << 20;
/// A remote connection has zstd's window for each direction, and the data that it has credit for.
constexpr std::size_t kTunnelBytes = 12 << 20;

/// Throws an `Error` unless a connection with that role may make the request.
void check_role(Role role, Request::Reader request) {
  const bool looks = request.isInfo() || request.isWatch() || request.isScreenshot() ||
                     request.isFollow() || request.isAwaitIdle();
  const bool steers =
      request.isInject() || request.isArrange() || request.isSetScreen() || request.isTick();
  if (role == Role::application && (looks || steers))
    throw Error("only the control socket or a control token may ask for this");
  if (role == Role::watch && !looks && !request.isHello() && !request.isSync())
    throw Error("a connection that only watches may not ask for this");
}

class Session {
 public:
  Session(SharedState& shared, Connection& connection)
      : shared_(shared), connection_(connection), client_(shared, connection) {}

  void run() {
    try {
      while (connected_ && take_turn()) flush();
    } catch (const compositor::Cancelled&) {
      // There is no one to tell.
    } catch (const kj::Exception& error) {
      give_up(ErrorKind::bad_argument, error.getDescription().cStr());
    } catch (const Error& error) {
      give_up(error.kind(), error.what());
    }
  }

 private:
  // Messages

  // Events leave only when they will not block, so requests still run for a client that never
  // reads. Returns false at the end of the stream.
  bool take_turn() {
    if (std::exchange(has_drawn_, false) && !transport_.has_input()) client_.flush_drawing();
    const bool has_mail = client_.mailbox().has_mail();
    const auto ready = transport_.wait(client_.mailbox().wakeup(), has_mail);
    if (ready.to_send) add_events(kEventsAtOnce);
    if (!ready.to_receive) return true;

    charge_buffers();
    const auto bytes = transport_.receive(frames_.space(), descriptors_);
    if (!bytes) {
      add_events(SIZE_MAX);
      if (shared_.stopping) replies_.add().setGoodbye();
      flush();
      return false;
    }
    frames_.commit(*bytes);
    activity_.bytes_received += *bytes;
    while (const auto frame = frames_.next()) execute(*frame);
    if (!connected_) return false;
    if (shared_rows_.capacity() > kKeptSharedBytes) shared_rows_ = std::vector<std::byte>();
    charge_buffers();
    const std::uint32_t quota = shared_.constants.limits.descriptors;
    if (descriptors_.size() > quota) {
      throw Error(ErrorKind::quota,
                  fmt::format("{} descriptors wait for a request, past the client's quota of {}",
                              descriptors_.size(), quota));
    }
    return true;
  }

  std::size_t buffer_bytes() const {
    const bool has_tunnel = connection_.has_greeted && connection_.identity.is_remote;
    return frames_.needed_bytes() + shared_rows_.capacity() + reply_bytes_ +
           follower_.picture().bytes().size() + (has_tunnel ? kTunnelBytes : 0);
  }

  // Ordinary messages may overdraw the total, so that a client in mid-stream is never cut off
  // because another has taken all the memory.
  void charge_buffers() {
    const bool has_greeted = connection_.has_greeted;
    const std::size_t ordinary =
        has_greeted ? wire::FrameReader::kOrdinaryBytes : wire::FrameReader::kFirstBytes;
    if (frames_.needed_bytes() <= ordinary) return buffers_.overdraw(buffer_bytes());
    // Connections that have not said hello must leave room for those that will.
    const bool may_grow = has_greeted || !shared_.memory.is_half_full();
    if (!may_grow || !buffers_.resize(buffer_bytes())) throw lack_of_memory();
  }

  Error lack_of_memory() const {
    return {ErrorKind::quota,
            fmt::format("{} bytes of buffers exceed the daemon's total memory quota of {}",
                        buffer_bytes(), shared_.memory.bytes())};
  }

  void execute(wire::Frame frame) {
    ++activity_.messages;
    capnp::FlatArrayMessageReader message(frame, wire::reader_options(frame));
    for (const Request::Reader request : message.getRoot<protocol::Requests>().getRequests()) {
      // One message can hold hours of work, which no one would see once its client has gone.
      compositor::check(&transport_);
      if (!connected_) return;
      execute(request);
      if (!replies_.empty() && replies_.full()) flush();
    }
    if (client_.survives()) report_progress(frame.asBytes().size());
  }

  // Until then the client cannot know which of its requests were taken, and must keep them all.
  void report_progress(std::size_t message_bytes) {
    unreported_bytes_ += std::max(message_bytes, wire::kBatchBytes);
    if (unreported_bytes_ < wire::kProgressBytes) return;
    unreported_bytes_ = 0;
    reply().setProgress();
  }

  void execute(const Request::Reader& request) {
    ++serial_;
    ++activity_.requests;
    // Even a request that fails takes its descriptor, so that the next one finds its own.
    const wire::Descriptor descriptor = take_descriptor(request);
    if (failed_ && request.getChained()) return;
    failed_ = false;
    try {
      if (request.isComposite() && role_ == Role::application && connection_.has_greeted) {
        composite(request.getComposite());
      } else {
        dispatch(request, descriptor);
      }
    } catch (const Error& error) {
      fail(wire::name_of(request), error.kind(), error.what());
    } catch (const std::bad_alloc&) {
      fail(wire::name_of(request), ErrorKind::quota, "the daemon is out of memory");
    }
  }

  wire::Descriptor take_descriptor(const Request::Reader& request) {
    if (descriptors_.empty()) return {};
    const bool shares =
        request.isWritePixels() && request.getWritePixels().getPixels().isSharedRows();
    if (!shares && !request.isHello()) return {};
    wire::Descriptor oldest = std::move(descriptors_.front());
    descriptors_.pop_front();
    return oldest;
  }

  // Requests

  void dispatch(const Request::Reader& request, const wire::Descriptor& descriptor) {
    if (!connection_.has_greeted && !request.isHello())
      throw Error("the first request must be hello");
    check_role(role_, request);
    switch (request.which()) {
      case Request::HELLO:
        return hello(request.getHello(), descriptor);
      case Request::SYNC:
        client_.wait_until_shown();
        add_events(SIZE_MAX);
        return reply().setSynced();
      case Request::CREATE_SURFACE:
        return create_surface(request.getCreateSurface());
      case Request::DESTROY_SURFACE:
        return client_.destroy_surface(SurfaceId{request.getDestroySurface()});
      case Request::RESIZE_SURFACE:
        return resize_surface(request.getResizeSurface());
      case Request::WRITE_PIXELS:
        return write_pixels(request.getWritePixels(), descriptor);
      case Request::READ_PIXELS:
        return read_pixels(request.getReadPixels());
      case Request::EXTEND_SHAPE:
        return extend_shape(request.getExtendShape(), request.getChained());
      case Request::DESTROY_SHAPE:
        return client_.destroy_shape(ShapeId{request.getDestroyShape()});
      case Request::WRITE_GLYPH:
        return write_glyph(request.getWriteGlyph());
      case Request::DESTROY_GLYPH:
        return client_.destroy_glyph(GlyphId{request.getDestroyGlyph()});
      case Request::COMPOSITE:
        return composite(request.getComposite());
      case Request::WRITE_SAMPLES:
        return client_.write_samples(SurfaceId{request.getWriteSamples().getSurface()},
                                     wire::decode(request.getWriteSamples()));
      case Request::DRAW_MESH:
        return client_.draw_mesh(meshes_.decode(request.getDrawMesh()));
      case Request::CONFIGURE_WINDOW:
        return client_.configure_window(SurfaceId{request.getConfigureWindow().getSurface()},
                                        wire::decode(request.getConfigureWindow()));
      case Request::SET_STATE:
        return client_.set_state(SurfaceId{request.getSetState().getSurface()},
                                 wire::decode(request.getSetState().getState()));
      case Request::SET_CURSOR:
        return client_.set_cursor(SurfaceId{request.getSetCursor().getSurface()},
                                  wire::decode(request.getSetCursor()));
      case Request::SET_ICON:
        return client_.set_icon(SurfaceId{request.getSetIcon().getSurface()},
                                wire::decode(request.getSetIcon()));
      case Request::SET_CARET:
        return client_.set_caret(SurfaceId{request.getSetCaret().getSurface()},
                                 wire::decode(request.getSetCaret().getCaret(), "caret"));
      case Request::SURVIVE: {
        const auto key = request.getSurvive().asChars();
        return client_.survive({key.begin(), key.size()}, is_direct_);
      }
      case Request::RESTORE:
        return client_.restore(wire::decode(request.getRestore()));
      case Request::LEAVE:
        client_.leave();
        flush();
        connected_ = false;
        return;
      case Request::DESCRIBE_SCREEN:
        return describe_screen();
      case Request::COPY:
        return copy(request.getCopy());
      case Request::PASTE:
        return paste(request.getPaste());
      case Request::PRESENT:
        return client_.present(SurfaceId{request.getPresent()});
      case Request::REQUEST_FRAME:
        return client_.request_frame(SurfaceId{request.getRequestFrame()});
      case Request::IDLE:
        return shared_.screen.note_answer(connection_.id, Question{request.getIdle()});
      case Request::INFO:
        return control::describe(shared_, reply().initInfo());
      case Request::WATCH:
        control::watch(shared_.screen, request.getWatch());
        return control::describe(shared_, reply().initInfo());
      case Request::SCREENSHOT:
        return reply_with(control::screenshot(shared_.screen, request.getScreenshot()).view());
      case Request::FOLLOW:
        return follow(request.getFollow());
      case Request::AWAIT_IDLE:
        return reply_with(control::await_idle(shared_.screen, request.getAwaitIdle(), wait_));
      case Request::TICK:
        return reply_with(control::tick(shared_.screen, request.getTick(), wait_));
      case Request::INJECT:
        client_.note_screen_change();
        return control::inject(shared_.screen, request.getInject());
      case Request::ARRANGE:
        client_.note_screen_change();
        return control::arrange(shared_.screen, request.getArrange());
      case Request::SET_SCREEN:
        client_.note_screen_change();
        return control::set_screen(shared_, request.getSetScreen());
    }
    throw Error(ErrorKind::unsupported,
                fmt::format("version {} has no such request", protocol::CURRENT_VERSION));
  }

  void hello(protocol::Hello::Reader in, const wire::Descriptor& probe) {
    if (connection_.has_greeted) throw Error("only the first request may be hello");
    if (in.getVersion() == 0) throw Error("version: 0: the oldest is 1");
    connection_.has_greeted = true;
    if (role_ == Role::control && in.getOnlyWatches()) role_ = Role::watch;
    reply_bytes_ = 2 * wire::kBatchBytes;
    // The user's own tools get in whatever the applications have taken.
    if (role_ == Role::application && !buffers_.resize(buffer_bytes())) {
      fail("hello", ErrorKind::quota, lack_of_memory().what()).setFatal(true);
      flush();
      connected_ = false;
      return;
    }
    auto welcome = reply().initWelcome();
    const std::uint32_t version = std::min(in.getVersion(), protocol::CURRENT_VERSION);
    welcome.setVersion(version);
    if (version < 2) client_.mailbox().keep_to(Event::Kind::close);
    wire::encode(shared_.constants.limits, welcome.initLimits());
    is_direct_ = static_cast<bool>(probe);
    welcome.getCapabilities().setSharedMemory(is_direct_);
    welcome.getCapabilities().setControl(role_ == Role::control);
    welcome.setScale(shared_.screen.scale());
    wire::encode(shared_.constants.acceleration, welcome.initAcceleration());
  }

  void composite(const protocol::Composite::Reader& in) {
    const Composite& drawing = decoder_.decode(in);
    client_.composite(drawing, decoder_.outline());
    has_drawn_ = true;
  }

  void create_surface(protocol::CreateSurface::Reader in) {
    client_.create_surface(SurfaceId{in.getSurface()}, {in.getWidth(), in.getHeight()},
                           wire::decode(in.getFormat()), wire::is_seamless(in));
  }

  void resize_surface(protocol::ResizeSurface::Reader in) {
    client_.resize_surface(SurfaceId{in.getSurface()}, {in.getWidth(), in.getHeight()});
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

  void extend_shape(protocol::ExtendShape::Reader in, bool chained) {
    client_.extend_shape(ShapeId{in.getShape()}, wire::decode(in.getTrapezoids()),
                         in.getFollowing(), chained);
  }

  void write_glyph(protocol::WriteGlyph::Reader in) {
    client_.write_glyph(GlyphId{in.getGlyph()}, wire::decode_whole(in.getPixels(), "pixels"));
  }

  bool may_use_clipboard() const {
    return role_ == Role::control || shared_.screen.may_use_clipboard(connection_.id);
  }

  void copy(capnp::List<protocol::ClipboardItem>::Reader in) {
    Clipboard::Content content = wire::decode(in);
    const bool is_granted = may_use_clipboard();
    if (is_granted) {
      shared_.output.clipboard().replace(std::move(content));
      shared_.screen.note_copy();
    }
    reply().initClipboard().setGranted(is_granted);
  }

  void paste(const std::string& type) {
    if (!type.empty()) wire::check_type(type);
    const bool is_granted = may_use_clipboard();
    Clipboard& clipboard = shared_.output.clipboard();
    const auto types = is_granted && type.empty() ? clipboard.types() : std::vector<std::string>();
    const auto bytes =
        is_granted && !type.empty() ? clipboard.read(canonical_type(type)) : std::nullopt;

    auto out = reply().initClipboard();
    out.setGranted(is_granted);
    auto names = out.initTypes(static_cast<unsigned>(types.size()));
    for (unsigned i = 0; i < names.size(); ++i) names.set(i, types[i]);
    if (bytes) out.setBytes(kj::arrayPtr(bytes->data(), bytes->size()).asBytes());
  }

  void describe_screen() {
    const Size size = shared_.screen.size();
    auto out = reply().initScreen();
    out.setWidth(size.width);
    out.setHeight(size.height);
    out.setScale(shared_.screen.scale());
  }

  void follow(protocol::Follow::Reader in) {
    const std::optional<std::vector<Box>> boxes = follower_.wait(in);
    if (!boxes) return reply().setSynced();
    follower_.describe(*boxes, reply().initView());
    for (const Box& box : *boxes) reply_with(follower_.picture().view().part(box));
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
    reply_bytes_ = wire::kPartBytes + 2 * wire::kBatchBytes;
    for (auto band = wire::Band::first(size, format, wire::kPartBytes); connected_ && band.rows > 0;
         band = band.next()) {
      read(band.box(), wire::encode_inline(band, reply().initPixels()));
      if (replies_.full()) flush();
    }
  }

  void reply_with(const ImageView& image) {
    reply_with_image(image.size, image.format, [&](const Box& box, const MutableImageView& room) {
      wire::copy_pixels(image.part(box), room);
    });
  }

  void reply_with(const std::string& obstacle) { reply().setObstacle(obstacle); }

  void add_events(std::size_t most) {
    if (!client_.mailbox().has_mail()) return;
    const auto [loss, events, is_rearranged, question] = client_.mailbox().take(most);
    if (loss) {
      ++activity_.errors;
      wire::encode(wire::kEventsRequest, ErrorKind::quota, loss->c_str(),
                   replies_.add().initError());
    }
    for (const Event& event : events) wire::encode(event, replies_.add().initEvent());
    if (question != Question::none)
      replies_.add().setAreYouIdle(static_cast<std::uint64_t>(question));
    if (is_rearranged) {
      const std::vector<ArrangedWindow> windows = shared_.screen.arrangement_of(connection_.id);
      wire::encode(windows, reply().initArrangement(static_cast<unsigned>(windows.size())));
    }
  }

  protocol::Failure::Builder fail(const std::string& request, ErrorKind kind, const char* cause) {
    failed_ = true;
    ++activity_.errors;
    auto failure = reply().initError();
    wire::encode(request, kind, cause, failure);
    return failure;
  }

  void give_up(ErrorKind kind, const char* cause) {
    log::warning(fmt::format("client {}: broken message: {}",
                             static_cast<std::uint64_t>(connection_.id), cause));
    serial_ = 0;
    fail("message", kind, cause).setFatal(true);
    flush();
  }

  // The registry comes first, so that a client with a reply in hand finds `info` up to date.
  void flush() {
    client_.give_back_memory();
    if (role_ == Role::application && connection_.has_greeted) {
      shared_.clients.report(client_.info(), std::exchange(activity_, {}));
    }
    if (replies_.empty()) return;
    replies_.send([&](std::span<iovec> pieces) { connected_ = transport_.send(pieces); });
  }

  SharedState& shared_;
  Connection& connection_;
  Transport& transport_ = connection_.transport;
  Role role_ = connection_.identity.role;
  MemoryPool::Share buffers_{shared_.memory};
  Client client_;
  Follower follower_{shared_};
  Question wait_ = Question::none;

  wire::FrameReader frames_{wire::kMessageBytes};
  std::deque<wire::Descriptor> descriptors_;
  std::vector<std::byte> shared_rows_;
  wire::CompositeDecoder decoder_;
  wire::MeshDecoder meshes_;
  wire::ReplyBatch replies_;
  std::size_t reply_bytes_ = 0;  // The most that they have come to.

  std::uint64_t serial_ = 0;  // Of the request in hand.
  DisplayCounters activity_;  // Since the last report to the registry.
  std::size_t unreported_bytes_ = 0;
  bool is_direct_ = false;  // Whether descriptors pass, which they do through no forwarder.
  bool connected_ = true;
  bool has_drawn_ = false;  // In this turn.
  bool failed_ = false;     // Whether the last request did.
};

void drop(Transport& transport, ClientId id, ErrorKind kind, const char* cause) noexcept try {
  log::warning(fmt::format("client {}: dropped: {}", static_cast<std::uint64_t>(id), cause));
  turn_away(transport, kind, cause);
} catch (const std::exception&) {
  // With no memory even for last words, the closed socket must tell.
}

}  // namespace

void run_session(SharedState& shared, Connection& connection) {
  Transport& transport = connection.transport;
  const ClientId id = connection.id;
  const auto number = static_cast<std::uint64_t>(id);
  log::debug(fmt::format("client {}: connected from process {}", number, connection.identity.pid));
  try {
    Session(shared, connection).run();
  } catch (const std::bad_alloc&) {
    drop(transport, id, ErrorKind::quota, "the daemon is out of memory");
  } catch (const std::exception& error) {
    drop(transport, id, ErrorKind::lost_connection, error.what());
  }
  shared.clients.remove(id);
  log::debug(fmt::format("client {}: gone", number));
}

void turn_away(Transport& transport, ErrorKind kind, const std::string& cause) {
  log::debug("turned a client away: " + cause);
  wire::ReplyBatch replies;
  auto failure = replies.add().initError();
  wire::encode("connection", kind, cause.c_str(), failure);
  failure.setFatal(true);
  replies.send([&](std::span<iovec> pieces) { transport.send(pieces); });
}

}  // namespace trapeze::daemon
