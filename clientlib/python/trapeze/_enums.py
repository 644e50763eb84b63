"""The library's enums. A member equals its name in lower case, which any call takes in its place.

The bindings count on each having the order of its C++ twin.
"""

from enum import IntEnum, StrEnum, auto


class Button(StrEnum):
    """A button of the pointer."""

    NONE = auto()
    LEFT = auto()
    MIDDLE = auto()
    RIGHT = auto()
    BACK = auto()
    FORWARD = auto()


class Cap(StrEnum):
    """How a stroke ends."""

    BUTT = auto()
    ROUND = auto()
    SQUARE = auto()
    TRIANGLE = auto()


class Closer(StrEnum):
    """Who closed a window."""

    USER = auto()
    DISPLAY = auto()


class Depth(StrEnum):
    """The grid of samples that measures coverage, named for the bits of its result."""

    ONE = auto()
    FOUR = auto()
    EIGHT = auto()
    SIXTEEN = auto()


class Direction(StrEnum):
    """The direction of a paragraph."""

    AUTOMATIC = auto()
    LEFT_TO_RIGHT = auto()
    RIGHT_TO_LEFT = auto()


class Edges(StrEnum):
    """Whether shapes and clips are antialiased."""

    SMOOTH = auto()
    SHARP = auto()


class EventKind(StrEnum):
    """What happened to a window. Later versions may add kinds."""

    POINTER_MOVE = auto()
    POINTER_LEAVE = auto()
    BUTTON_DOWN = auto()
    BUTTON_UP = auto()
    WHEEL = auto()
    KEY_DOWN = auto()
    KEY_UP = auto()
    TEXT = auto()
    FOCUS_IN = auto()
    FOCUS_OUT = auto()
    RESIZE = auto()
    FRAME = auto()
    CLOSE_REQUEST = auto()
    CLOSE = auto()
    PREEDIT = auto()
    SCREEN = auto()
    TOUCH_DOWN = auto()
    TOUCH_MOVE = auto()
    TOUCH_UP = auto()
    DISCONNECTED = auto()
    RECONNECTED = auto()


class Extend(StrEnum):
    """What lies beyond the edge of an image or the ends of a gradient."""

    NONE = auto()
    PAD = auto()
    REPEAT = auto()
    REFLECT = auto()


class FillRule(StrEnum):
    """Which points a path encloses."""

    NONZERO = auto()
    EVENODD = auto()


class Format(StrEnum):
    """What a surface or an image holds for each pixel."""

    ARGB32 = auto()
    XRGB32 = auto()
    A8 = auto()
    A1 = auto()
    A4 = auto()
    A16 = auto()


class Hinting(StrEnum):
    """Whether small glyphs are fitted to the pixels."""

    NONE = auto()
    LIGHT = auto()


class Join(StrEnum):
    """How a stroke turns a corner."""

    MITER = auto()
    ROUND = auto()
    BEVEL = auto()
    MITER_CLIP = auto()


class MaskBy(StrEnum):
    """What of a mask counts."""

    ALPHA = auto()
    COMPONENTS = auto()


class Mode(StrEnum):
    """Whether OpenGL may trade exact pixels for speed."""

    PRECISE = auto()
    IMPRECISE = auto()


class Operator(StrEnum):
    """How a source combines with the target."""

    CLEAR = auto()
    SRC = auto()
    DST = auto()
    OVER = auto()
    OVER_REVERSE = auto()
    IN = auto()
    IN_REVERSE = auto()
    OUT = auto()
    OUT_REVERSE = auto()
    ATOP = auto()
    ATOP_REVERSE = auto()
    XOR = auto()
    ADD = auto()
    SATURATE = auto()
    DISJOINT_CLEAR = auto()
    DISJOINT_SRC = auto()
    DISJOINT_DST = auto()
    DISJOINT_OVER = auto()
    DISJOINT_OVER_REVERSE = auto()
    DISJOINT_IN = auto()
    DISJOINT_IN_REVERSE = auto()
    DISJOINT_OUT = auto()
    DISJOINT_OUT_REVERSE = auto()
    DISJOINT_ATOP = auto()
    DISJOINT_ATOP_REVERSE = auto()
    DISJOINT_XOR = auto()
    CONJOINT_CLEAR = auto()
    CONJOINT_SRC = auto()
    CONJOINT_DST = auto()
    CONJOINT_OVER = auto()
    CONJOINT_OVER_REVERSE = auto()
    CONJOINT_IN = auto()
    CONJOINT_IN_REVERSE = auto()
    CONJOINT_OUT = auto()
    CONJOINT_OUT_REVERSE = auto()
    CONJOINT_ATOP = auto()
    CONJOINT_ATOP_REVERSE = auto()
    CONJOINT_XOR = auto()
    MULTIPLY = auto()
    SCREEN = auto()
    OVERLAY = auto()
    DARKEN = auto()
    LIGHTEN = auto()
    COLOR_DODGE = auto()
    COLOR_BURN = auto()
    HARD_LIGHT = auto()
    SOFT_LIGHT = auto()
    DIFFERENCE = auto()
    EXCLUSION = auto()
    HSL_HUE = auto()
    HSL_SATURATION = auto()
    HSL_COLOR = auto()
    HSL_LUMINOSITY = auto()


class PopupSide(StrEnum):
    """Where a popup or a tooltip lies against its anchor."""

    CORNER = auto()
    BELOW = auto()
    ABOVE = auto()
    RIGHT = auto()
    LEFT = auto()


class Profile(StrEnum):
    """What becomes of the ICC profile in an image file."""

    IGNORED = auto()
    APPLIED = auto()


class Quality(StrEnum):
    """How an image is read between its pixels."""

    FAST = auto()
    GOOD = auto()
    BEST = auto()
    MIPMAP = auto()


class Slant(StrEnum):
    """How letters lean."""

    UPRIGHT = auto()
    ITALIC = auto()
    OBLIQUE = auto()


class Stripes(StrEnum):
    """The order of an LCD's stripes, for subpixel antialiasing."""

    NONE = auto()
    RGB = auto()
    BGR = auto()
    VERTICAL_RGB = auto()
    VERTICAL_BGR = auto()


class TextAlign(StrEnum):
    """Where a line lies within its paragraph."""

    START = auto()
    END = auto()
    LEFT = auto()
    CENTER = auto()
    RIGHT = auto()
    JUSTIFY = auto()


class Tones(StrEnum):
    """What of an image a PNG file keeps."""

    COLOR = auto()
    GRAY = auto()
    ONE_BIT = auto()


class Topology(StrEnum):
    """How a list of corners makes triangles."""

    TRIANGLES = auto()
    STRIP = auto()
    FAN = auto()


class WindowRole(StrEnum):
    """What a window is for."""

    TOPLEVEL = auto()
    DIALOG = auto()
    POPUP = auto()
    TOOLTIP = auto()


class WindowState(StrEnum):
    """How much of the screen a window has."""

    NORMAL = auto()
    MAXIMIZED = auto()
    FULLSCREEN = auto()


class Writing(StrEnum):
    """Which way lines run."""

    HORIZONTAL = auto()
    VERTICAL = auto()
    VERTICAL_UPRIGHT = auto()


class Verb(IntEnum):
    """A step of a path, for `Path.from_arrays`."""

    MOVE = 0
    LINE = 1
    QUADRATIC = 2
    ARC = 3
    CUBIC = 4
    CLOSE = 5
