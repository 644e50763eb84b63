"""Exact 2D graphics, in memory or on a Trapeze display.

    surface = trapeze.Surface(trapeze.memory_device(), (320, 240))
    canvas = trapeze.Canvas(surface)
    canvas.set_source("#e8590c")
    canvas.fill(trapeze.Path().add_circle((160, 120), 90))
    pixels = surface.to_numpy()
"""

from ._enums import (
    Button, Cap, Closer, Depth, Direction, Edges, EventKind, Extend, FillRule, Format, Hinting,
    Join, MaskBy, Mode, Operator, PopupSide, Profile, Quality, Slant, Stripes, TextAlign, Tones,
    Topology, Verb, WindowRole, WindowState, Writing,
)
from ._errors import (
    BadArgumentError, Error, FileError, LostConnectionError, QuotaError, TimedOutError,
    UnsupportedError,
)
from ._values import (
    ControlPoint, DisplayInfo, Event, FontMetrics, Line, Modifiers, ParagraphOptions, ParagraphSpan,
    Pen, Projection, ScreenInfo, TextOptions, Transform, WindowInfo, WindowOptions,
)

# It comes last, since it looks the others up while it loads.
from ._native import (
    Canvas, Control, DepthBuffer, Device, Display, Document, DrawOperation, Font, FontSet, Image,
    ImageFilter, Paragraph, Path, Region, Shape, Source, Surface, Svg, Tessellator, Text, Texture,
    Window, connect, decode_image, encode_png, hsb, memory_device, parse_color, read_image, shade,
    write_png, __version__,
)

__all__ = [
    "BadArgumentError", "Button", "Canvas", "Cap", "Closer", "Control", "ControlPoint", "Depth",
    "DepthBuffer", "Device", "Direction", "Display", "DisplayInfo", "Document", "DrawOperation",
    "Edges", "Error", "Event", "EventKind", "Extend", "FileError", "FillRule", "Font",
    "FontMetrics", "FontSet", "Format", "Hinting", "Image", "ImageFilter", "Join", "Line",
    "LostConnectionError", "MaskBy", "Mode", "Modifiers", "Operator", "Paragraph",
    "ParagraphOptions", "ParagraphSpan", "Path", "Pen", "PopupSide", "Profile", "Projection",
    "Quality", "QuotaError", "Region", "ScreenInfo", "Shape", "Slant", "Source", "Stripes",
    "Surface", "Svg", "Tessellator", "Text", "TextAlign", "TextOptions", "Texture", "TimedOutError",
    "Tones", "Topology", "Transform", "UnsupportedError", "Verb", "Window", "WindowInfo",
    "WindowOptions", "WindowRole", "WindowState", "Writing", "connect", "decode_image",
    "encode_png", "hsb", "memory_device", "parse_color", "read_image", "shade", "write_png",
    "__version__",
]
