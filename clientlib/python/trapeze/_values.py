"""The library's plain values. They are immutable, compare by value and pickle."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import trapeze

from ._enums import (
    Button, Cap, Closer, Direction, EventKind, FillRule, Join, PopupSide, TextAlign, WindowRole,
    WindowState, Writing,
)

Point: TypeAlias = tuple[float, float]
Offset: TypeAlias = tuple[int, int]
Size: TypeAlias = tuple[int, int]
Rect: TypeAlias = tuple[float, float, float, float]  # x, y, width, height
Box: TypeAlias = tuple[int, int, int, int]  # left, top, right, bottom
Rgba: TypeAlias = tuple[int, int, int, int]
Color: TypeAlias = str | tuple[int, int, int] | Rgba


class Transform(NamedTuple):
    """An affine map, in the order of SVG's matrix. `a @ b` applies `b` first."""

    xx: float = 1
    yx: float = 0
    xy: float = 0
    yy: float = 1
    x0: float = 0
    y0: float = 0

    @staticmethod
    def translation(x: float, y: float) -> Transform:
        """Moves by that much."""
        return Transform(x0=x, y0=y)

    @staticmethod
    def scaling(x: float, y: float | None = None) -> Transform:
        """Scales about the origin."""
        return Transform(xx=x, yy=x if y is None else y)

    @staticmethod
    def rotation(degrees: float) -> Transform:
        """Turns clockwise. Every machine gets the same bits."""
        return trapeze._native._rotation(degrees)

    @staticmethod
    def skew(x_degrees: float, y_degrees: float) -> Transform:
        """Slants the y axis by `x_degrees` and the x axis by `y_degrees`."""
        return trapeze._native._skew(x_degrees, y_degrees)

    def inverse(self) -> Transform | None:
        """The map back, or None if this one is singular."""
        return trapeze._native._inverse(self)

    def map_vector(self, vector: Point) -> Point:
        """Maps a displacement, which translation leaves alone."""
        x, y = vector
        return self.xx * x + self.xy * y, self.yx * x + self.yy * y

    def __call__(self, point: Point) -> Point:
        x, y = self.map_vector(point)
        return x + self.x0, y + self.y0

    def __matmul__(self, inner: Transform) -> Transform:
        return Transform(*self.map_vector((inner.xx, inner.yx)),
                         *self.map_vector((inner.xy, inner.yy)), *self((inner.x0, inner.y0)))


class Projection(NamedTuple):
    """A map with perspective: a `Transform`, divided by `wx * x + wy * y + w0`."""

    xx: float = 1
    yx: float = 0
    xy: float = 0
    yy: float = 1
    x0: float = 0
    y0: float = 0
    wx: float = 0
    wy: float = 0
    w0: float = 1

    @staticmethod
    def onto(rect: Rect, a: Point, b: Point, c: Point, d: Point) -> Projection | None:
        """Takes the corners of `rect`, clockwise from its top left, to four convex ones."""
        return trapeze._native._onto(rect, a, b, c, d)


@dataclass(frozen=True)
class Pen:
    """How a path is stroked. A brush takes the place of the width, the caps and the joins."""

    width: float = 1
    cap: Cap | str = Cap.BUTT
    join: Join | str = Join.MITER
    miter_limit: float = 4
    dashes: Sequence[float] = ()
    dash_offset: float = 0
    brush: trapeze.Path | None = None
    brush_rule: FillRule | str = FillRule.NONZERO

    def stippled(self, bits: Sequence[bool], bit_length: float = 1) -> Pen:
        """The same, with dashes that repeat `bits`."""
        return trapeze._native._stippled(self, bits, bit_length)


@dataclass(frozen=True)
class ControlPoint:
    """Values at one point, for `shade` to interpolate."""

    position: Point
    color: Color = "white"
    specular: Color = "transparent"
    texture: Point = (0, 0)
    light_map: Point = (0, 0)
    depth: float = 0
    w: float = 1


@dataclass(frozen=True)
class TextOptions:
    """How a string becomes glyphs."""

    direction: Direction | str = Direction.AUTOMATIC
    language: str = ""
    features: Sequence[str] = ()
    glyph_transform: Transform = Transform()
    letter_spacing: float = 0
    word_spacing: float = 0
    writing: Writing | str = Writing.HORIZONTAL


@dataclass(frozen=True)
class ParagraphOptions:
    """How text is broken into lines, and how those are placed."""

    width: float = math.inf
    align: TextAlign | str = TextAlign.START
    line_spacing: float = 1
    tab_width: float = 0
    max_lines: int = 0
    ellipsis: str = "…"
    cuts_words: bool = True


@dataclass(frozen=True)
class ParagraphSpan:
    """A part of a paragraph. Without a colour it is drawn with the canvas's source."""

    text: str
    font: trapeze.Font
    color: Color | None = None
    options: TextOptions = TextOptions()


class Line(NamedTuple):
    """One row of a paragraph, which shows `text[begin:end]`."""

    begin: int
    end: int
    box: Rect
    baseline: float
    right_to_left: bool


class FontMetrics(NamedTuple):
    """What a font's designer measured. Each is a distance from the baseline, or a thickness."""

    ascent: float
    descent: float
    line_height: float
    x_height: float
    cap_height: float
    underline_offset: float
    underline_thickness: float
    strikeout_offset: float
    strikeout_thickness: float
    subscript_offset: float
    superscript_offset: float


@dataclass(frozen=True)
class WindowOptions:
    """The keywords of `Window` and `Window.configure`. A window without a title is bare."""

    position: Offset | None = None
    title: str = ""
    resizable: bool = False
    least_extent: Size = (80, 40)
    confirms_close: bool = False
    role: WindowRole | str = WindowRole.TOPLEVEL
    parent: trapeze.Window | None = None
    anchor: Rect = (0, 0, 0, 0)
    side: PopupSide | str = PopupSide.CORNER
    application: str = ""
    takes_touch: bool = False
    input_region: Sequence[Rect] | None = None
    seamless: bool = False


class Modifiers(NamedTuple):
    """The modifier keys that are held."""

    shift: bool = False
    control: bool = False
    alt: bool = False
    super: bool = False


@dataclass(frozen=True)
class Event:
    """Something that happened to the window whose `id` is `window`. The time is in seconds."""

    kind: EventKind | str
    window: int = 0
    time: float = 0
    position: Point = (0, 0)
    button: Button | str = Button.NONE
    scroll: Point = (0, 0)
    modifiers: Modifiers = Modifiers()
    key: str = ""
    repeat: bool = False
    text: str = ""
    size: Size = (0, 0)
    clicks: int = 0
    code: str = ""
    cursor: int = 0
    finger: int = 0
    state: WindowState | str = WindowState.NORMAL
    closer: Closer | str = Closer.USER


class ScreenInfo(NamedTuple):
    """The screen as an application sees it: its extent in units, and the pixels to each."""

    extent: Size
    scale: float


@dataclass(frozen=True)
class WindowInfo:
    """A window as `Control` sees it. Its position and size are its content's, in pixels."""

    id: int
    client: int
    position: Offset
    size: Size
    title: str
    frames: int
    focused: bool
    resizable: bool
    role: WindowRole
    parent: int
    state: WindowState
    application: str
    cursor: str
    caret: Box
    stale: bool


@dataclass(frozen=True)
class DisplayInfo:
    """A daemon's account of itself. Its windows run from the bottom to the top."""

    version: str
    backend: str
    vector_target: str
    output: str
    screen: Size
    scale: float
    refresh_hz: int
    manual_clock: bool
    windows: list[WindowInfo]
