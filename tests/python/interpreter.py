"""The commands that the gallery's scripts use, written with the Python package."""

import dataclasses
import functools
import operator
import shlex

import numpy as np

from trapeze import (
    Canvas, ControlPoint, DepthBuffer, DrawOperation, Font, ImageFilter, Paragraph, ParagraphSpan,
    Path, Projection, Region, Shape, Source, Surface, Tessellator, Text, TextOptions, Texture,
    Transform, hsb, memory_device, read_image, shade,
)


def value(word):
    for kind in int, float:
        try:
            return kind(word)
        except ValueError:
            pass
    return word


def pairs(words):
    return list(zip(words[::2], words[1::2]))


def words_of(words):
    return " ".join(map(str, words))


def shape_of(words):
    """A path, its rule and its opacity."""
    words, rule, opacity = list(words), "nonzero", 1
    if words[-2:-1] == ["opacity"]:
        *words, _, opacity = words
    if words[-1] == "evenodd":
        rule = words.pop()
    return Path(words_of(words)), rule, opacity


@dataclasses.dataclass
class Settings:
    """What `save` remembers beside the canvas's own state."""

    source: object = None
    color: object = "black"
    font: tuple = ("sans-serif", 16)
    style: dict = dataclasses.field(default_factory=dict)
    text: dict = dataclasses.field(default_factory=dict)
    paragraph: dict = dataclasses.field(default_factory=dict)


class Interpreter:
    def __init__(self):
        self.device, self.names, self.targets = memory_device(), {}, {}
        self.spans, self.points, self.material, self.depths = [], [], {}, None

    def run(self, script):
        for line in script.splitlines():
            if line.strip() and not line.lstrip().startswith("#"):
                command, *words = shlex.split(line)
                self.do(command, [value(word) for word in words], words)
        return self.canvas.target

    def change(self, **changes):
        self.stack[-1] = dataclasses.replace(self.stack[-1], **changes)

    def set_source(self, source, color=None):
        self.change(source=source, color=color)
        self.canvas.set_source(source)

    def source(self, name, x=0, y=0):
        named = self.names[name]
        if isinstance(named, Surface):
            return Source(named, (x, y))
        return named.transformed(Transform.translation(x, y))

    def font(self):
        return Font(*self.stack[-1].font, **self.stack[-1].style)

    def text(self, words):
        return Text(" ".join(words).replace("\\n", "\n"), self.font(), **self.stack[-1].text)

    def span(self, words, color):
        return ParagraphSpan(" ".join(words).replace("\\n", "\n"), self.font(), color,
                             TextOptions(**self.stack[-1].text))

    def do(self, command, given, words):
        if command == "surface":
            self.names[given[0]] = Surface(self.device, given[1:3], *given[3:])
            self.targets[given[0]] = Canvas(self.names[given[0]]), [Settings()]
        if command in ("surface", "target"):
            self.canvas, self.stack = self.targets[given[0]]
        elif command == "image":
            self.names[given[0]] = Surface(self.device, read_image(given[1]))
        else:
            for group in self.state, self.sources, self.shapes, self.texts, self.regions:
                if group(command, given, words) is not NotImplemented:
                    return
            raise NotImplementedError(command)

    def state(self, command, given, words):
        canvas, pen = self.canvas, self.canvas.pen

        def set_pen(**changes):
            canvas.set_pen(dataclasses.replace(pen, **changes))

        match command, *given:
            case "save" | "begin-group", *bounds:
                canvas.save() if command == "save" else canvas.begin_group(bounds or None)
                self.stack.append(self.stack[-1])
            case "restore" | "end-group", *opacity:
                canvas.restore() if command == "restore" else canvas.end_group(*opacity)
                self.stack.pop()
            case "take-group", name:
                self.names[name] = canvas.take_group()
                self.stack.pop()
            case "translate" | "scale" | "rotate", *_:
                getattr(canvas, command)(*given)
            case "operator" | "edges" | "stripes" | "hinting", name:
                getattr(canvas, f"set_{command}")(name)
            case "depth", bits:
                canvas.set_depth({1: "one", 4: "four", 8: "eight", 16: "sixteen"}[bits])
            case "linear-light", switch:
                canvas.set_linear_light(switch == "on")
            case "operation", *names:
                names, operations = iter(names), []
                for name in names:
                    argument = [next(names)] if "constant" in name else []
                    operations.append(getattr(DrawOperation, name.replace("-", "_"))(*argument))
                canvas.set_operation(*operations)
            case "line-width" | "line-cap" | "line-join" | "miter-limit", setting:
                set_pen(**{command.removeprefix("line-").replace("-", "_"): setting})
            case "dash", *_:
                set_pen(dashes=given[1:], dash_offset=given[0] if given else 0)
            case "stipple", _, *length:
                canvas.set_pen(pen.stippled([bit == "1" for bit in words[0]], *length))
            case "brush", *_:
                brush, rule, _ = shape_of(words) if words else (None, "nonzero", 1)
                set_pen(brush=brush, brush_rule=rule)
            case _:
                return NotImplemented

    def sources(self, command, given, words):
        last = self.stack[-1].source
        match command, *given:
            case "color", *_:
                self.set_source(" ".join(words), " ".join(words))
            case "hsb", *_:
                self.set_source(hsb(*given))
            case "source", *_:
                self.set_source(self.source(*given))
            case "name-source", name:
                self.names[name] = last
            case "linear-gradient", x1, y1, x2, y2, *stops:
                self.set_source(Source.linear((x1, y1), (x2, y2), pairs(stops)))
            case "radial-gradient", x1, y1, r1, x2, y2, r2, *stops:
                self.set_source(Source.radial((x2, y2), r2, pairs(stops), start_center=(x1, y1),
                                              start_radius=r1))
            case "sweep-gradient", x, y, start, sweep, *stops:
                self.set_source(Source.sweep((x, y), pairs(stops), start, sweep))
            case "checks" | "bands" | "dots" | "noise", *_:
                self.set_source(getattr(Texture, command)(*given).on(self.device))
            case "bricks", width, height, *rest:
                self.set_source(Texture.bricks((width, height), *rest).on(self.device))
            case "extend" | "quality" | "blur", *_:
                change = {"extend": last.extended, "quality": last.with_quality,
                          "blur": last.blurred}[command]
                self.set_source(change(*given))
            case "source-transform", *_:
                self.set_source(last.transformed(Transform(*given)))
            case "source-corners", *_:
                self.set_source(last.transformed(Projection.onto(given[:4], *pairs(given[4:]))))
            case "kernel", width, height, *weights:
                divisor = weights[-1] if "divisor" in weights else 1
                kernel = np.reshape(weights[:width * height], (height, width)) / divisor
                self.set_source(last.convolved(kernel))
            case _:
                return NotImplemented

    def shapes(self, command, given, words):
        canvas = self.canvas
        topology = command.split("-")[-1]
        match command, *given:
            case "paint", *_:
                canvas.paint(*given)
            case "clear", *_:
                canvas.clear(*words)
            case "fill-rect", *_:
                canvas.fill_rect(given[:4], *given[4:])
            case "fill", *_:
                canvas.fill(*shape_of(given))
            case "stroke", *_:
                canvas.stroke(*shape_of(given)[::2])
            case "clip", *_:
                canvas.clip(*shape_of(given)[:2])
            case "mask" | "component-mask", *_:
                canvas.mask(self.source(*given), "alpha" if command == "mask" else "components")
            case "clip-mask", *_:
                canvas.clip(self.source(*given))
            case "clip-boxes", *_:
                boxes = np.reshape(given, (-1, 2, 2))
                canvas.clip_boxes(boxes.cumsum(axis=1).reshape(-1, 4))
            case "clip-trapezoids", *_:
                canvas.clip_trapezoids(np.reshape(given, (-1, 10)))
            case "clip-strip", *_:
                canvas.clip_triangles(pairs(given), topology)
            case "triangles" | "strip" | "fan", *_:
                canvas.fill_triangles(pairs(given), topology)
            case "shade-triangles" | "shade-strip" | "shade-fan", *_:
                canvas.shade(list(zip(given[::3], given[1::3])), given[2::3], topology)
            case "keep-fill", name, *path:
                trapezoids = Tessellator(canvas.transform).fill(*shape_of(path)[:2])
                self.names[name] = Shape(self.device, trapezoids)
            case "shape", name, *offset:
                canvas.fill(self.names[name], offset or (0, 0))
            case "filter", name, *amounts:
                canvas.apply(getattr(ImageFilter, name)(*amounts))
            case _:
                return NotImplemented

    def texts(self, command, given, words):
        canvas, now = self.canvas, self.stack[-1]
        key = command.removeprefix("font-").removeprefix("text-").removeprefix("paragraph-")
        names = {"normal": 400, "bold": 700, "auto": "automatic", "rtl": "right_to_left",
                 "ltr": "left_to_right"}
        match command, *given:
            case "font", *_:
                self.change(font=given)
            case "font-weight" | "font-slant", setting:
                self.change(style=now.style | {key: names.get(setting, setting)})
            case "text-direction" | "text-language", *_:
                self.change(text=now.text | {key: names.get(words_of(words), words_of(words))})
            case "font-features", *_:
                self.change(text=now.text | {key: words})
            case "glyph-transform", *_:
                self.change(text=now.text | {"glyph_transform": Transform(*given)})
            case "paragraph-width" | "paragraph-align" | "tab-width" | "max-lines", setting:
                self.change(paragraph=now.paragraph | {key.replace("-", "_"): setting})
            case "text", x, y, *_:
                canvas.fill(self.text(words[2:]), (x, y))
            case "stroke-text" | "clip-text", x, y, *_:
                getattr(canvas, command.removesuffix("-text"))(self.text(words[2:]).path((x, y)))
            case "span", *_:
                self.spans.append(self.span(words, now.color))
            case "paragraph", x, y, *_:
                spans, self.spans = [*self.spans, self.span(words[2:], None)], []
                canvas.fill_paragraph(Paragraph(spans, **now.paragraph), (x, y))
            case _:
                return NotImplemented

    def regions(self, command, given, words):
        operators = {"region-union": operator.or_, "region-intersection": operator.and_,
                     "region-difference": operator.sub, "region-xor": operator.xor}
        match command, *given:
            case "region-ellipse", name, *numbers:
                self.names[name] = Region.ellipse(*pairs(numbers))
            case "region-fill", name, *path:
                self.names[name] = Region(*shape_of(path)[:2])
            case "region-stroke", name, *path:
                self.names[name] = Region.stroke(shape_of(path)[0], self.canvas.pen)
            case "region-transform", name, region, *matrix:
                self.names[name] = self.names[region].transformed(Transform(*matrix))
            case _, name, *regions if command in operators:
                operands = map(self.names.get, regions)
                self.names[name] = functools.reduce(operators[command], operands)
            case "fill-region", name:
                self.canvas.fill(self.names[name])
            case "control-point", x, y, *rest:
                values, rest = {}, iter(rest)
                for key in rest:
                    is_point = key in ("texture", "light-map")
                    setting = (next(rest), next(rest)) if is_point else next(rest)
                    values[key.replace("-", "_")] = setting
                self.points.append(ControlPoint((x, y), **values))
            case "material", *_:
                self.material = {key.replace("-", "_"): self.source(name)
                                 for key, name in pairs(given)}
            case "depth-buffer", switch:
                self.depths = DepthBuffer(self.canvas.target.size) if switch == "on" else None
            case _ if command.startswith("interpolate-"):
                cover = self.names[given[0]] if given else command.split("-")[1]
                shade(self.canvas, self.points, cover, depths=self.depths, **self.material)
                self.points = []
            case _:
                return NotImplemented
