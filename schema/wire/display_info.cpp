#include <wire/display_info.h>
#include <wire/window.h>

namespace trapeze::wire {
namespace {

void encode_part(const ClientInfo& client, protocol::Info::Client::Builder out) {
  out.setId(static_cast<std::uint64_t>(client.id));
  out.setPid(client.pid);
  out.setSurfaces(client.surfaces);
  out.setShapes(client.shapes);
  out.setMemoryBytes(client.memory_bytes);
}

ClientInfo decode_part(protocol::Info::Client::Reader in) {
  return {.id = ClientId{in.getId()},
          .pid = in.getPid(),
          .surfaces = in.getSurfaces(),
          .shapes = in.getShapes(),
          .memory_bytes = in.getMemoryBytes()};
}

void encode_part(const WindowInfo& window, protocol::Info::Window::Builder out) {
  out.setId(static_cast<std::uint64_t>(window.id));
  out.setClient(static_cast<std::uint64_t>(window.client));
  out.setX(window.position.x);
  out.setY(window.position.y);
  out.setWidth(window.size.width);
  out.setHeight(window.size.height);
  out.setTitle(window.title);
  out.setFrames(window.frames);
  out.setFocused(window.focused);
  out.setResizable(window.resizable);
  out.setRole(static_cast<protocol::WindowRole>(window.role));
  out.setParent(static_cast<std::uint64_t>(window.parent));
  out.setState(static_cast<protocol::WindowState>(window.state));
  out.setApplication(window.application);
  out.setPlace(window.place);
  out.setCursor(window.cursor);
  encode(window.caret, out.initCaret());
  out.setStale(window.stale);
}

WindowInfo decode_part(protocol::Info::Window::Reader in) {
  return {.id = WindowId{in.getId()},
          .client = ClientId{in.getClient()},
          .position = {in.getX(), in.getY()},
          .size = {in.getWidth(), in.getHeight()},
          .title = in.getTitle(),
          .frames = in.getFrames(),
          .focused = in.getFocused(),
          .resizable = in.getResizable(),
          .role = static_cast<WindowRole>(in.getRole()),
          .parent = WindowId{in.getParent()},
          .state = static_cast<WindowState>(in.getState()),
          .application = in.getApplication(),
          .place = in.getPlace(),
          .cursor = in.getCursor(),
          .caret = decode(in.getCaret(), "caret"),
          .stale = in.getStale()};
}

void encode_part(const DisplayCounters& counters, protocol::Info::Counters::Builder out) {
  out.setConnections(counters.connections);
  out.setMessages(counters.messages);
  out.setRequests(counters.requests);
  out.setErrors(counters.errors);
  out.setBytesReceived(counters.bytes_received);
  out.setFrames(counters.frames);
  out.setPixelsRecomposited(counters.pixels_recomposited);
  out.setGlFallbacks(counters.gl.fallbacks);
  out.setGlDrawCalls(counters.gl.draw_calls);
  out.setGlBytesUploaded(counters.gl.bytes_uploaded);
  out.setGlBytesReadBack(counters.gl.bytes_read_back);
}

DisplayCounters decode_part(protocol::Info::Counters::Reader in) {
  return {.connections = in.getConnections(),
          .messages = in.getMessages(),
          .requests = in.getRequests(),
          .errors = in.getErrors(),
          .bytes_received = in.getBytesReceived(),
          .frames = in.getFrames(),
          .pixels_recomposited = in.getPixelsRecomposited(),
          .gl = {.fallbacks = in.getGlFallbacks(),
                 .draw_calls = in.getGlDrawCalls(),
                 .bytes_uploaded = in.getGlBytesUploaded(),
                 .bytes_read_back = in.getGlBytesReadBack()}};
}

void encode_part(const SeatInfo& seat, protocol::Info::Seat::Builder out) {
  out.setHasPointer(seat.pointer.has_value());
  out.setX(seat.pointer.value_or(Point{}).x);
  out.setY(seat.pointer.value_or(Point{}).y);
  out.setPressed(seat.pressed);
  out.setPresses(seat.presses);
  out.setPressX(seat.last_press.x);
  out.setPressY(seat.last_press.y);
  out.setShift(seat.modifiers.shift);
  out.setControl(seat.modifiers.control);
  out.setAlt(seat.modifiers.alt);
  out.setSuper(seat.modifiers.super);
}

SeatInfo decode_part(protocol::Info::Seat::Reader in) {
  return {.pointer = in.getHasPointer() ? std::optional(Point{in.getX(), in.getY()}) : std::nullopt,
          .pressed = in.getPressed(),
          .presses = in.getPresses(),
          .last_press = {in.getPressX(), in.getPressY()},
          .modifiers = {in.getShift(), in.getControl(), in.getAlt(), in.getSuper()}};
}

}  // namespace

void encode(const DisplayLimits& limits, protocol::Limits::Builder out) {
  out.setMessageBytes(limits.message_bytes);
  out.setMemoryBytes(limits.memory_bytes);
  out.setSurfaceSide(limits.surface_side);
  out.setSurfacePixels(limits.surface_pixels);
  out.setTrapezoids(limits.trapezoids);
  out.setGradientStops(limits.gradient_stops);
  out.setTitleBytes(limits.title_bytes);
  out.setResources(limits.resources);
  out.setWindows(limits.windows);
  out.setDescriptors(limits.descriptors);
  out.setEvents(limits.events);
  out.setConnections(limits.connections);
  out.setRequestWork(limits.request_work);
  out.setTotalMemoryBytes(limits.total_memory_bytes);
}

DisplayLimits decode(protocol::Limits::Reader in) {
  return {.message_bytes = in.getMessageBytes(),
          .memory_bytes = in.getMemoryBytes(),
          .surface_side = in.getSurfaceSide(),
          .surface_pixels = in.getSurfacePixels(),
          .trapezoids = in.getTrapezoids(),
          .gradient_stops = in.getGradientStops(),
          .title_bytes = in.getTitleBytes(),
          .resources = in.getResources(),
          .windows = in.getWindows(),
          .descriptors = in.getDescriptors(),
          .events = in.getEvents(),
          .connections = in.getConnections(),
          .request_work = in.getRequestWork(),
          .total_memory_bytes = in.getTotalMemoryBytes()};
}

void encode(const Acceleration& acceleration, protocol::Acceleration::Builder out) {
  out.setBackend(acceleration.backend);
  out.setDriver(acceleration.driver);
  out.setHardware(acceleration.hardware);
  out.setLargestSide(acceleration.largest_side);
  out.setImpreciseDiffers(acceleration.imprecise_differs);
}

Acceleration decode(protocol::Acceleration::Reader in) {
  return {.backend = in.getBackend(),
          .driver = in.getDriver(),
          .hardware = in.getHardware(),
          .largest_side = in.getLargestSide(),
          .imprecise_differs = in.getImpreciseDiffers()};
}

void encode(const DisplayInfo& info, protocol::Info::Builder out) {
  out.setVersion(info.version);
  encode(info.acceleration, out.initAcceleration());
  out.setVectorTarget(info.vector_target);
  out.setOutput(info.output);
  out.setWidth(info.screen.width);
  out.setHeight(info.screen.height);
  out.setScale(info.scale);
  out.setRefreshHz(info.refresh_hz);
  out.setThreads(info.threads);
  encode(info.limits, out.initLimits());
  auto clients = out.initClients(static_cast<unsigned>(info.clients.size()));
  for (unsigned i = 0; i < clients.size(); ++i) encode_part(info.clients[i], clients[i]);
  auto windows = out.initWindows(static_cast<unsigned>(info.windows.size()));
  for (unsigned i = 0; i < windows.size(); ++i) encode_part(info.windows[i], windows[i]);
  encode_part(info.counters, out.initCounters());
  out.setManualClock(info.manual_clock);
  encode_part(info.seat, out.initSeat());
  out.setCopies(info.copies);
}

DisplayInfo decode(protocol::Info::Reader in) {
  DisplayInfo info{.version = in.getVersion(),
                   .acceleration = decode(in.getAcceleration()),
                   .vector_target = in.getVectorTarget(),
                   .output = in.getOutput(),
                   .screen = {in.getWidth(), in.getHeight()},
                   .scale = in.getScale(),
                   .refresh_hz = in.getRefreshHz(),
                   .threads = in.getThreads(),
                   .limits = decode(in.getLimits()),
                   .counters = decode_part(in.getCounters()),
                   .manual_clock = in.getManualClock(),
                   .seat = decode_part(in.getSeat()),
                   .copies = in.getCopies()};
  for (const auto client : in.getClients()) info.clients.push_back(decode_part(client));
  for (const auto window : in.getWindows()) info.windows.push_back(decode_part(window));
  return info;
}

}  // namespace trapeze::wire
