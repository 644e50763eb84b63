"""Writes the tests' fonts into a folder. Their glyphs are boxes, so what they draw follows from
a formula. An em has 1000 units, of which 800 are above the baseline."""

import string
import sys
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from fontTools.ttLib.tables.otTables import PaintFormat as Paint

RED, BLUE, TEXT = 0, 1, 0xFFFF


def box(left, bottom, right, top):
    pen = TTGlyphPen(None)
    if right > left:
        pen.moveTo((left, bottom))
        for corner in (left, top), (right, top), (right, bottom):
            pen.lineTo(corner)
        pen.closePath()
    return pen.glyph()


def blocks(family):
    """A letter, a digit or a sign fills its em, and `I` is a bar. A space is half as wide."""
    full = (0, -200, 1000, 800)
    boxes = {".notdef": (0, 0, 0, 0), "space": (0, 0, 0, 0), "I": (400, 0, 600, 800), "full": full}
    boxes |= dict.fromkeys(string.ascii_lowercase, full)
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder(list(boxes))
    font.setupCharacterMap(
        {ord(c): "full" for c in string.ascii_uppercase + string.digits + "./-\u00e9"}
        | {ord(c): c for c in string.ascii_lowercase + "I"} | {0x20: "space"})
    font.setupGlyf({name: box(*edges) for name, edges in boxes.items()})
    font.setupHorizontalMetrics(
        {name: (500 if name == "space" else 1000, edges[0]) for name, edges in boxes.items()})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": family, "styleName": "Regular"})
    font.setupOS2(sTypoAscender=800, sTypoDescender=-200, usWinAscent=800, usWinDescent=200,
                  sxHeight=800, fsType=0)
    font.setupPost(underlinePosition=-200, underlineThickness=100)
    return font


def variable():
    """From weight 400 to 900, the bar's right edge moves by 400 units and its advance by 500."""
    font = blocks("Variable Blocks")
    font.setupFvar([("wght", 400, 400, 900, "Weight")], [])
    moves = [(0, 0), (0, 0), (400, 0), (400, 0), (0, 0), (500, 0), (0, 0), (0, 0)]
    font.setupGvar({"I": [TupleVariation({"wght": (0, 1, 1)}, moves)]})
    return font


def colored():
    """Each letter shows another kind of paint of COLR version 1."""
    def solid(index, alpha=1.0):
        return {"Format": Paint.PaintSolid, "PaletteIndex": index, "Alpha": alpha}

    def within(glyph, paint):
        return {"Format": Paint.PaintGlyph, "Glyph": glyph, "Paint": paint}

    def ramp(kind, extend, first=0.0, last=1.0, **geometry):
        line = {"Extend": extend, "ColorStop": [(first, RED), (last, BLUE)]}
        return within("full", {"Format": kind, "ColorLine": line, **geometry})

    def moved(kind, **fields):
        return {"Format": kind, "Paint": bar, **fields}

    bar = within("I", solid(RED))
    center = {"centerX": 500, "centerY": 300}
    font = blocks("Colored Blocks")
    font.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
    font.setupCOLR({
        "a": (Paint.PaintColrLayers, [within("full", solid(BLUE, 0.5)), within("I", solid(TEXT))]),
        "b": ramp(Paint.PaintLinearGradient, "pad", x0=100, y0=0, x1=900, y1=0, x2=400, y2=800),
        "c": ramp(Paint.PaintLinearGradient, "reflect", 0.25, 0.5,
                  x0=0, y0=0, x1=0, y1=900, x2=500, y2=0),
        "d": ramp(Paint.PaintRadialGradient, "pad", x0=400, y0=300, r0=50, x1=500, y1=300, r1=500),
        "e": moved(Paint.PaintTransform, Transform=(1.5, 0.25, -0.25, 0.75, -150, -100)),
        "f": moved(Paint.PaintTranslate, dx=-300, dy=-100),
        "g": moved(Paint.PaintScaleAroundCenter, scaleX=1.75, scaleY=0.5, **center),
        "h": moved(Paint.PaintScaleUniform, scale=0.5),
        "i": moved(Paint.PaintRotateAroundCenter, angle=30, **center),
        "j": moved(Paint.PaintSkewAroundCenter, xSkewAngle=20, ySkewAngle=10, **center),
        "k": {"Format": Paint.PaintComposite, "CompositeMode": "dest_out", "SourcePaint": bar,
              "BackdropPaint": within("full", solid(BLUE))},
        "l": {"Format": Paint.PaintColrGlyph, "Glyph": "b"},
        "m": ramp(Paint.PaintSweepGradient, "pad", startAngle=45, endAngle=270, **center),
        "n": {"Format": Paint.PaintColrGlyph, "Glyph": "n"},
    }, clipBoxes={"l": (200, 0, 700, 600)})
    return font


folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
variable().save(folder / "variable.ttf")
colored().save(folder / "colored.ttf")
for flavor in None, "woff", "woff2":
    plain = blocks("Blocks")
    plain.font.flavor = flavor
    plain.save(folder / f"blocks.{flavor or 'ttf'}")
