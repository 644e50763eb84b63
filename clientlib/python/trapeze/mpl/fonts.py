"""Text as outlines, in matplotlib's own fonts and with the measures that its layouts expect."""

import functools
import math
from typing import NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib import _mathtext, font_manager, ft2font
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser

from trapeze import Path, Transform, _native

_HINTING = {
    "default": ft2font.LOAD_DEFAULT, "either": ft2font.LOAD_DEFAULT,
    "no_autohint": ft2font.LOAD_NO_AUTOHINT, "native": ft2font.LOAD_NO_AUTOHINT,
    "force_autohint": ft2font.LOAD_FORCE_AUTOHINT, "auto": ft2font.LOAD_FORCE_AUTOHINT,
    True: ft2font.LOAD_FORCE_AUTOHINT,
}


class Label(NamedTuple):
    """A string in pixels. The origin of its outline is the bottom left of a box around the ink."""

    outline: Path
    width: float
    height: float
    descent: float
    bearing: float = 0  # From where the text starts to that box.


def label(text: str, style: FontProperties, dpi: float, is_math: bool) -> Label:
    flags = _HINTING.get(mpl.rcParams["text.hinting"], ft2font.LOAD_NO_HINTING)
    if is_math:
        return _formula(text, style.copy(), dpi, flags)
    font = font_manager.get_font(font_manager.fontManager._find_fonts_by_props(style))
    return _plain(text, font, style.get_size_in_points(), dpi, flags)


@functools.lru_cache(4096)
def _glyph(font: ft2font.FT2Font, character: int, points: float, dpi: float,
           flags: int) -> tuple[Path, float]:
    """Its outline with y up, and its advance."""
    font.clear()
    font.set_size(points, dpi)
    advance = font.load_char(character, flags=flags).horiAdvance
    return _native._plot_path(*font.get_path()), advance / 64 / mpl.rcParams["text.hinting_factor"]


@functools.lru_cache(1024)
def _plain(text: str, font: ft2font.FT2Font, points: float, dpi: float, flags: int) -> Label:
    font.clear()
    font.set_size(points, dpi)
    font.set_text(text, 0, flags=flags)  # Its result points to freed memory in matplotlib 3.6.
    width, height = font.get_width_height()
    descent, bearing = font.get_descent() / 64, font.get_bitmap_offset()[0] / 64
    fallbacks = font._get_fontmap(text)
    outline, x, before = Path(), float(-math.ceil(bearing)), 0
    for character in text:
        face = fallbacks.get(character, font)
        glyph, advance = _glyph(face, ord(character), points, dpi, flags)
        index = font.get_char_index(ord(character)) if face is font else 0
        if before and index:
            x += font.get_kerning(before, index, ft2font.KERNING_DEFAULT) / 64
        # No glyph starts left of the box.
        nudge = 0 if glyph.empty else max(-math.floor(x + glyph.bounds()[0]), 0)
        outline.add_path(glyph, Transform(1, 0, 0, -1, x + nudge, -descent - 1))
        x, before = x + advance, index
    return Label(outline, width / 64, height / 64, descent, bearing)


@functools.cache
def _math_parser() -> _mathtext.Parser:
    return _mathtext.Parser()


# matplotlib's public parser gives outlines only for unhinted layouts, whose sizes would move axes.
@functools.lru_cache(256)
def _formula(text: str, style: FontProperties, dpi: float, flags: int) -> Label:
    typefaces = MathTextParser._font_type_mapping[style.get_math_fontfamily()](style, flags)
    box = _math_parser().parse(text, typefaces, style.get_size_in_points(), dpi)
    parts = _mathtext.ship(box)
    corners = np.array([
        (0, 0, 0, 0), *parts.rects,
        *((x + glyph.metrics.xmin, y - glyph.metrics.ymax, x + glyph.metrics.xmax,
           y - glyph.metrics.ymin) for x, y, glyph in parts.glyphs)])
    left, top = corners[:, :2].min(axis=0) - 1
    right, bottom = corners[:, 2:].max(axis=0) + 1
    ascent, descent = bottom - top - box.depth, bottom - top - box.height
    rows = math.ceil(ascent + max(descent, 0))

    # Hinted glyphs and rules are sharp only on whole pixels.
    outline = Path()
    for x, y, glyph in parts.glyphs:
        rise = glyph.metrics.iceberg
        baseline = int(y - top - rise) + math.ceil(rise - glyph.offset)
        outline.add_path(_glyph(glyph.font, glyph.num, glyph.fontsize, dpi, flags)[0],
                         Transform(1, 0, 0, -1, int(x - left), baseline - rows))
    for x1, y1, x2, y2 in parts.rects:
        thickness = max(int(y2 - y1), 1)
        start, y = int(x1 - left), y1 if thickness > 1 else (y1 + y2 - 1) / 2
        outline.add_rect((start, int(y - top) - rows, math.ceil(x2 - left) + 1 - start, thickness))
    return Label(outline, right - left, ascent + descent, descent)
