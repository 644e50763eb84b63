@0xd4ff419fff81e67d;
# The Trapeze protocol. A client sends `Requests` and the daemon sends `Replies`, in the standard
# stream framing, unpacked. The schema only grows: no ordinal or default ever changes.

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("trapeze::protocol");

const currentVersion :UInt32 = 2;

using SurfaceId = UInt32;  # The client picks ids. They are private to its connection, and not 0.
using ShapeId = UInt32;
using GlyphId = UInt32;    # Below 65536, and may be 0.
using Fixed = Int32;       # 16.16: 65536 is one pixel.

# ---------------------------------------------------------------------------------------------
# Requests

struct Requests {
  requests @0 :List(Request);
}

struct Request {
  # Requests run in order. A bad one changes nothing and is answered with an `error`.

  union {
    sync @0 :Void;  # Answered with `synced` once all before it is drawn and on the screen.
    hello @1 :Hello;

    createSurface @2 :CreateSurface;
    destroySurface @3 :SurfaceId;  # Closes its window too.
    resizeSurface @16 :ResizeSurface;
    writePixels @4 :WritePixels;
    readPixels @5 :ReadPixels;
    extendShape @6 :ExtendShape;
    destroyShape @7 :ShapeId;
    writeGlyph @14 :WriteGlyph;
    destroyGlyph @15 :GlyphId;
    composite @8 :Composite;
    drawMesh @36 :DrawMesh;          # From version 2.
    writeSamples @37 :WriteSamples;  # From version 2.

    configureWindow @9 :ConfigureWindow;
    present @10 :SurfaceId;  # Shows the surface's pixels in its window, all at once.
    requestFrame @17 :SurfaceId;  # Asks for one `frame` event, at the screen's next refresh.

    # From version 2:
    setState @21 :SetState;
    setCursor @22 :SetCursor;
    setIcon @23 :SetIcon;
    setCaret @24 :SetCaret;
    describeScreen @25 :Void;       # Answered with `screen`.
    copy @26 :List(ClipboardItem);  # Answered with `clipboard`.
    paste @27 :Text;                # The same. A MIME type, or empty for the list of them.

    survive @29 :Data;
    # Before any window: 16 secret bytes. From here on each side sends a message every second, if
    # only an empty one. Windows that are kept under that key go to the surfaces with their ids.
    restore @30 :List(ArrangedWindow);
    # After `survive`: windows that return, children first. Other kept windows close.
    leave @31 :Void;  # Ends the connection, and keeps no window.
    idle @32 :UInt64;
    # Answers the last `areYouIdle`: every event before that is handled, and the client waits again.

    # With the control role, or the watch role:
    info @11 :Void;
    watch @18 :Watch;
    screenshot @12 :Screenshot;
    follow @33 :Follow;        # From version 2.
    awaitIdle @34 :AwaitIdle;  # From version 2.

    # With the control role only:
    inject @19 :Inject;
    arrange @20 :Arrange;
    setScreen @28 :Screen;  # From version 2.
    tick @35 :Tick;         # From version 2.
  }

  chained @13 :Bool;
  # Skip this request if the one before it failed or was skipped. It ties together the parts of
  # something that exceeds a message.
}

struct Hello {
  # The first request, answered with `welcome`. To learn whether descriptors can pass, send any
  # one along with it.

  version @0 :UInt32 = 1;  # The newest that the client speaks.
  onlyWatches @1 :Bool;    # From version 2: gives up the control role for the watch role.
}

struct CreateSurface {
  surface @0 :SurfaceId;
  width @1 :Int32;
  height @2 :Int32;
  format @3 :Format;
  seamless @4 :Bool;  # From version 2: it keeps a colour for each sample. It must be argb32.
}

struct WriteSamples {
  # Gives samples of a seamless surface colours, one entry after another.

  surface @0 :SurfaceId;
  samples @1 :Data;
  # At most 8192 entries of 40 bytes, in little-endian order: x and y in 16 bits, a premultiplied
  # colour in 32, and 256 bits that pick samples. The one in column i and row j of the pixel's 17 x 15
  # is bit 16 j + i, except that column 16 is bit 240 + j.
}

struct ResizeSurface {
  # Keeps the pixels that both sizes have. A window follows at its next `present`.

  surface @0 :SurfaceId;
  width @1 :Int32;
  height @2 :Int32;
}

struct WritePixels {
  surface @0 :SurfaceId;
  x @1 :Int32;  # Of the whole image's top left pixel. The whole image must lie inside the surface.
  y @2 :Int32;
  pixels @3 :Pixels;
}

struct ReadPixels {
  # Answered with `pixels`, from the top down, as often as it takes.

  surface @0 :SurfaceId;
  x @1 :Int32;
  y @2 :Int32;
  width @3 :Int32;
  height @4 :Int32;
}

struct ExtendShape {
  # Appends to a kept list of trapezoids, which the first of them create.

  shape @0 :ShapeId;
  trapezoids @1 :List(Fixed);  # As in `Composite`.
  following @2 :UInt32;        # How many more are on their way. Fails unless those fit too.
}

struct WriteGlyph {
  # Keeps a glyph's coverage, in place of any with that id.

  glyph @0 :GlyphId;
  pixels @1 :Pixels;  # Whole and inline: a8, or argb32 with a coverage for each channel.
}

struct Composite {
  # target = (source IN mask IN geometry) OP target, over all of `area`.

  target @0 :SurfaceId;
  op @1 :Operator = over;
  area :group {
    left @2 :Int32;
    top @3 :Int32;
    right @4 :Int32 = 32767;
    bottom @5 :Int32 = 32767;
  }
  source @6 :Operand;
  color @22 :UInt32 = 0xff000000;  # From version 2. With no `source`, it is one of this `color`.
  mask @7 :Operand;  # Optional.

  union {
    everywhere @8 :Void;
    trapezoids @9 :List(Fixed);  # Ten each: top, bottom, left x1 y1 x2 y2, right x1 y1 x2 y2.
    shape @10 :ShapeId;
    glyphs @17 :List(Int32);     # Three each: the id, and x and y of its top left pixel.
    outline @21 :Outline;        # From version 2. Only at depth `eight`, with no stripes.
  }
  offsetX @11 :Fixed;  # Added to every point of the geometry.
  offsetY @12 :Fixed;
  depth @13 :Depth = eight;
  mode @14 :Mode;
  stripes @18 :Stripes;
  componentAlpha @19 :Bool;  # Each channel of the mask is the alpha of that channel of the source.
  linearLight @20 :Bool;

  maskBlends @15 :Bool;  # Mask and geometry blend the result into the target, as a clip does.
  clip @16 :ClipMask;    # Optional.
}

struct Outline {
  # Closed contours, and the samples inside them by a fill rule.

  rule @0 :FillRule;
  contours @1 :List(UInt16);
  # The corners in each: at least one, and at most 32768 in all. With none, `corners` form one.

  corners @8 :List(Fixed);  # Two each: x and y.

  # With no `corners`, these give them in a form that compresses well. Each after the first is the
  # one before it plus a difference in x and one in y, modulo 2^32, even where a contour begins.
  startX @2 :Fixed;
  startY @3 :Fixed;

  # A difference is `(coarse * step >> 16) + fine`, with the shift rounding down. A `coarse` of -32768
  # is followed by two more, the low and high halves of a number that replaces the first term.
  step @4 :UInt32;
  coarse @5 :List(Int16);
  fine @6 :Data;  # Signed bytes.

  heavy @7 :UInt16;
  # This many of the last contours each wind as 16 equal ones do, as a stroke's hairlines must. It
  # needs the nonzero rule, and at most 131072 corners in all when theirs are counted 16 times.
}

struct DrawMesh {
  # Draws each triangle in turn with `over`. The target and the texture are argb32 or xrgb32.
  #
  # Each number in the two lists is the difference, modulo 2^32, from the same number of the item
  # before, or from 0. It is written as a varint of its zigzag code, as in Protocol Buffers.

  target @0 :SurfaceId;
  area @1 :Box;
  texture @2 :SurfaceId;  # 0 for none.
  quality @3 :Quality = good;
  vertices @4 :Data;  # For each: x, y, u and v in 24.8, and a colour with straight alpha.
  indices @5 :Data;   # Three for each triangle.
}

struct ConfigureWindow {
  # Gives a surface a window, or changes the one that it has. It shows once presented.

  surface @0 :SurfaceId;
  position @1 :Offset;  # Optional: a new window is placed by the daemon, and an old one stays.
  title @2 :Text;       # A window without one is bare.
  label @3 :Pixels;     # Optional: the title as its bar shows it. Whole, inline and a8.
  resizable @4 :Bool;
  leastWidth @5 :Int32;  # That the user may ask for.
  leastHeight @6 :Int32;
  confirmsClose @7 :Bool;

  # From version 2, as in `WindowOptions`:
  role @8 :WindowRole;
  parent @9 :SurfaceId;
  anchor @10 :Box;
  side @11 :PopupSide;
  application @12 :Text;
  takesTouch @13 :Bool;
  inputRegion @14 :List(Box);  # Optional.
}

struct SetState {
  # Answered by a `resize` event.
  surface @0 :SurfaceId;
  state @1 :WindowState;
}

struct SetCursor {
  surface @0 :SurfaceId;
  name @1 :Text;      # As in CSS.
  pixels @2 :Pixels;  # Optional, in place of the name. Whole, inline and argb32.
  hotspot @3 :Offset;
}

struct SetIcon {
  surface @0 :SurfaceId;
  pixels @1 :Pixels;  # Whole, inline and argb32.
}

struct SetCaret {
  surface @0 :SurfaceId;
  caret @1 :Box;
}

struct ArrangedWindow {
  surface @0 :SurfaceId;
  content @1 :Box;  # On the screen, in the normal state. Empty if that is not known.
  state @2 :WindowState;
  closed @3 :Bool;
}

struct ClipboardItem {
  type @0 :Text;
  bytes @1 :Data;
}

struct Watch {
  # Answered with `info` once that has other `changes`, or after the time, or after 250 ms.

  changes @0 :UInt64;
  milliseconds @1 :UInt32;
}

struct Follow {
  # Answered with `view` once anything has changed since this connection's last one. Otherwise
  # with `synced` after the time, or after 250 ms.

  window @0 :UInt64;  # From `Info`; 0 for the whole screen.
  milliseconds @1 :UInt32;
}

struct AwaitIdle {
  # Answered with `obstacle` once there is none, or after the time, or after 250 ms.

  window @0 :UInt64;  # From `Info`: only its client. 0 for all that have had a window.
  milliseconds @1 :UInt32;
  continues @2 :Bool;  # The last such request ran out of time, and answers since then still count.
}

struct Tick {
  # Advances a manual clock by one refresh once all clients are ready. Answered as `AwaitIdle` is.

  milliseconds @0 :UInt32;
  continues @1 :Bool;
  insists @2 :Bool;  # Advances it at the end of the time, whatever the obstacle.
}

struct Inject {
  input @0 :Event;    # Of a kind from `pointerMove` to `text`, `preedit` or a touch.
  window @1 :UInt64;  # From `Info`: gets the input, whose position is then in it. 0 for the screen.
}

struct Arrange {
  # Does to a window what the user can.

  window @0 :UInt64;  # From `Info`.

  union {
    focus @1 :Void;
    close @2 :Void;
    move @3 :Offset;
    resize :group {
      width @4 :Int32;
      height @5 :Int32;
    }
  }
}

struct Screenshot {
  # Answered as `ReadPixels` is.

  window @0 :UInt64;  # From `Info`; 0 for the whole screen.
}

# ---------------------------------------------------------------------------------------------
# Values. Each enum has the order of its namesake in include/trapeze/.

enum Format {
  argb32 @0;
  xrgb32 @1;
  a8 @2;
  a1 @3;   # A byte a pixel, as a8.
  a4 @4;   # A byte a pixel, as a8.
  a16 @5;
}

enum Operator {
  clear @0;
  src @1;
  dst @2;
  over @3;
  overReverse @4;
  in @5;
  inReverse @6;
  out @7;
  outReverse @8;
  atop @9;
  atopReverse @10;
  xor @11;
  add @12;
  saturate @13;
  disjointClear @14;
  disjointSrc @15;
  disjointDst @16;
  disjointOver @17;
  disjointOverReverse @18;
  disjointIn @19;
  disjointInReverse @20;
  disjointOut @21;
  disjointOutReverse @22;
  disjointAtop @23;
  disjointAtopReverse @24;
  disjointXor @25;
  conjointClear @26;
  conjointSrc @27;
  conjointDst @28;
  conjointOver @29;
  conjointOverReverse @30;
  conjointIn @31;
  conjointInReverse @32;
  conjointOut @33;
  conjointOutReverse @34;
  conjointAtop @35;
  conjointAtopReverse @36;
  conjointXor @37;
  multiply @38;
  screen @39;
  overlay @40;
  darken @41;
  lighten @42;
  colorDodge @43;
  colorBurn @44;
  hardLight @45;
  softLight @46;
  difference @47;
  exclusion @48;
  hslHue @49;
  hslSaturation @50;
  hslColor @51;
  hslLuminosity @52;
}

enum FillRule {
  nonzero @0;
  evenodd @1;
}

enum Depth {
  one @0;
  four @1;
  eight @2;
  sixteen @3;
}

enum Stripes {
  none @0;
  rgb @1;
  bgr @2;
  verticalRgb @3;
  verticalBgr @4;
}

enum Mode {
  precise @0;
  imprecise @1;
}

enum Extend {
  none @0;
  pad @1;
  repeat @2;
  reflect @3;
}

enum Quality {
  fast @0;
  good @1;
  best @2;
}

enum WindowRole {
  toplevel @0;
  dialog @1;
  popup @2;
  tooltip @3;
}

enum PopupSide {
  corner @0;
  below @1;
  above @2;
  right @3;
  left @4;
}

enum WindowState {
  normal @0;
  maximized @1;
  fullscreen @2;
}

struct Screen {
  width @0 :Int32;
  height @1 :Int32;
  scale @2 :Float64 = 1;
}

struct Box {
  left @0 :Int32;
  top @1 :Int32;
  right @2 :Int32;
  bottom @3 :Int32;
}

struct Offset {
  x @0 :Int32;
  y @1 :Int32;
}

struct Pixels {
  # Consecutive rows of an image, little-endian and without gaps.

  width @0 :Int32;  # Of the whole image.
  height @1 :Int32;
  format @2 :Format;
  firstRow @3 :UInt32;

  union {
    data @4 :Data;

    sharedRows @5 :UInt32;
    # This many rows are at the start of a memfd, sealed against shrinking: the oldest descriptor
    # that the client has sent and no request has taken. They may hold as much as a message.
  }
}

struct Operand {
  union {
    color @0 :UInt32 = 0xff000000;  # 0xAARRGGBB, premultiplied.
    surface @1 :SurfaceId;
    linear @2 :LinearGradient;
    radial @3 :RadialGradient;
    sweep @8 :SweepGradient;
    shading @9 :List(Vertex);  # Three.
  }
  transform @4 :Transform;  # From the target's pixels to the space of the content.
  extendX @5 :Extend;       # Also along a gradient.
  extendY @6 :Extend;
  quality @7 :Quality = good;
  kernel @10 :Kernel;  # Optional, for a surface.
  blur @11 :Blur;      # Optional, for a surface with no kernel.
}

struct Transform {
  # x' = (xx x + xy y + x0) / w and y' = (yx x + yy y + y0) / w, where w = wx x + wy y + w0.

  xx @0 :Float64 = 1;
  yx @1 :Float64;
  xy @2 :Float64;
  yy @3 :Float64 = 1;
  x0 @4 :Float64;
  y0 @5 :Float64;
  wx @6 :Float64;
  wy @7 :Float64;
  w0 @8 :Float64 = 1;
}

struct LinearGradient {
  x0 @0 :Float64;
  y0 @1 :Float64;
  x1 @2 :Float64;
  y1 @3 :Float64;
  stops @4 :List(Stop);
}

struct RadialGradient {
  x0 @0 :Float64;
  y0 @1 :Float64;
  r0 @2 :Float64;
  x1 @3 :Float64;
  y1 @4 :Float64;
  r1 @5 :Float64;
  stops @6 :List(Stop);
}

struct SweepGradient {
  x @0 :Float64;
  y @1 :Float64;
  start @2 :Float64;  # In degrees, clockwise.
  sweep @3 :Float64 = 360;
  stops @4 :List(Stop);
}

struct Vertex {
  x @0 :Float64;
  y @1 :Float64;
  color @2 :UInt32;  # As in `Stop`.
}

struct Kernel {
  width @0 :Int32;
  height @1 :Int32;
  weights @2 :List(Float64);  # Row by row.
}

struct Blur {
  sigmaX @0 :Float64;
  sigmaY @1 :Float64;
}

struct Stop {
  offset @0 :Float64;
  color @1 :UInt32;  # 0xAARRGGBB, with straight alpha.
}

struct ClipMask {
  surface @0 :SurfaceId;
  x @1 :Int32;  # Where its top left pixel lies on the target.
  y @2 :Int32;
}

# ---------------------------------------------------------------------------------------------
# Replies

struct Replies {
  replies @0 :List(Reply);
}

struct Reply {
  # A client ignores kinds that it does not know.

  serial @0 :UInt64;  # The request that it answers, counting from 1; 0 for none.

  union {
    synced @1 :Void;
    error @2 :Failure;
    welcome @3 :Welcome;
    pixels @4 :Pixels;
    info @5 :Info;
    event @6 :Event;
    goodbye @7 :Void;  # The daemon stops in good order. It has closed every window.
    screen @8 :Screen;
    clipboard @9 :Clipboard;
    view @12 :View;
    obstacle @13 :Text;      # A sentence, or empty for none.
    areYouIdle @14 :UInt64;  # To be answered with `idle` and this number, when that is so.

    # Only after `survive`:
    progress @10 :Void;  # All requests up to this serial have run.
    arrangement @11 :List(ArrangedWindow);
    # The client's windows that show, from the bottom up, as they are after this serial.
  }
}

struct View {
  # The screen, or a window with its descendants over it. `pixels` follow for each box in turn.

  width @0 :Int32;
  height @1 :Int32;
  format @2 :Format;
  boxes @3 :List(Box);  # That may have changed. With a new size, they cover everything.
  info @4 :Info;
  cursor @5 :SetCursor;  # Optional: the pointer's shape, if that has changed. It names no surface.
}

struct Clipboard {
  granted @0 :Bool;      # Whether the client may use it now. If not, the rest is empty.
  types @1 :List(Text);  # For a `paste` with no type.
  bytes @2 :Data;        # For one with a type, if the clipboard has that.
}

struct Event {
  # As in include/trapeze/event.h, but always in pixels. A client ignores kinds that it does not know.

  kind @0 :Kind;
  surface @1 :SurfaceId;
  microseconds @2 :UInt64;
  x @3 :Float64;
  y @4 :Float64;
  button @5 :Button;
  scrollX @6 :Float64;
  scrollY @7 :Float64;
  shift @8 :Bool;
  control @9 :Bool;
  alt @10 :Bool;
  super @11 :Bool;
  key @12 :Text;
  repeat @13 :Bool;
  text @14 :Text;
  width @15 :Int32;
  height @16 :Int32;
  clicks @17 :UInt32;
  code @18 :Text;
  cursor @19 :UInt32;
  finger @20 :UInt32;
  state @21 :WindowState;
  closedByDisplay @22 :Bool;

  enum Kind {
    pointerMove @0;
    pointerLeave @1;
    buttonDown @2;
    buttonUp @3;
    wheel @4;
    keyDown @5;
    keyUp @6;
    text @7;
    focusIn @8;
    focusOut @9;
    resize @10;
    frame @11;
    closeRequest @12;
    close @13;
    # Only a client of version 2 gets these:
    preedit @14;
    screen @15;
    touchDown @16;
    touchMove @17;
    touchUp @18;
  }

  enum Button {
    none @0;
    left @1;
    middle @2;
    right @3;
    back @4;
    forward @5;
  }
}

struct Failure {
  request @0 :Text;  # As `Request` spells it, or "connection", "message" or "events".
  cause @1 :Text;    # Names the field and the limit.
  fatal @2 :Bool;    # The daemon closes the connection.
  kind @3 :Kind;

  enum Kind {
    unstated @0;  # Release 1.0 gives only the cause.
    badArgument @1;
    quota @2;
    lostConnection @3;
    file @4;
    unsupported @5;
  }
}

struct Welcome {
  version @0 :UInt32;  # What both sides speak from here on.
  limits @1 :Limits;
  capabilities :group {
    sharedMemory @2 :Bool;  # A descriptor came with the hello, so `sharedRows` works.
    control @3 :Bool;
  }
  scale @4 :Float64 = 1;  # The pixels that a window should have for each of its units.
  acceleration @5 :Acceleration;
}

# What draws. Precise mode gives the same bytes whatever this says.
struct Acceleration {
  backend @0 :Text = "cpu";
  driver @1 :Text;  # OpenGL's renderer and version.
  hardware @2 :Bool;
  largestSide @3 :Int32;  # Of a surface that stays with the driver.
  impreciseDiffers @4 :Bool;
}

struct Limits {
  messageBytes @0 :UInt64;
  memoryBytes @1 :UInt64;
  surfaceSide @2 :UInt32;
  surfacePixels @3 :UInt64;
  trapezoids @4 :UInt64;
  gradientStops @5 :UInt32;
  titleBytes @6 :UInt32;
  resources @7 :UInt32;
  windows @8 :UInt32;
  descriptors @9 :UInt32;
  events @10 :UInt32;
  connections @11 :UInt32;
  requestWork @12 :UInt64;
  totalMemoryBytes @13 :UInt64;
}

struct Info {
  version @0 :Text;
  acceleration @1 :Acceleration;
  vectorTarget @2 :Text;
  output @3 :Text;
  width @4 :Int32;
  height @5 :Int32;
  threads @6 :UInt32;
  limits @7 :Limits;
  clients @8 :List(Client);
  windows @9 :List(Window);  # From the bottom to the top.
  counters @10 :Counters;
  scale @11 :Float64 = 1;
  refreshHz @12 :UInt32;
  changes @13 :UInt64;  # Grows whenever a window changes. For `Watch`.

  # From version 2, as in `DisplayInfo`:
  manualClock @14 :Bool;
  seat @15 :Seat;
  copies @16 :UInt64;

  struct Seat {
    hasPointer @0 :Bool;
    x @1 :Float64;
    y @2 :Float64;
    pressed @3 :Bool;
    presses @4 :UInt64;
    pressX @5 :Float64;
    pressY @6 :Float64;
    shift @7 :Bool;
    control @8 :Bool;
    alt @9 :Bool;
    super @10 :Bool;
  }

  struct Client {
    id @0 :UInt64;
    pid @1 :UInt32;
    surfaces @2 :UInt64;
    shapes @3 :UInt64;
    memoryBytes @4 :UInt64;
  }

  struct Window {
    id @0 :UInt64;
    client @1 :UInt64;
    x @2 :Int32;
    y @3 :Int32;
    width @4 :Int32;
    height @5 :Int32;
    title @6 :Text;
    frames @7 :UInt64;
    focused @8 :Bool;
    resizable @9 :Bool;
    role @10 :WindowRole;
    parent @11 :UInt64;
    state @12 :WindowState;
    application @13 :Text;
    place @14 :Text;
    cursor @15 :Text;
    caret @16 :Box;
    stale @17 :Bool;
  }

  struct Counters {
    connections @0 :UInt64;
    messages @1 :UInt64;
    requests @2 :UInt64;
    errors @3 :UInt64;
    bytesReceived @4 :UInt64;
    frames @5 :UInt64;
    pixelsRecomposited @6 :UInt64;
    glFallbacks @7 :UInt64;
    glDrawCalls @8 :UInt64;
    glBytesUploaded @9 :UInt64;
    glBytesReadBack @10 :UInt64;
  }
}
