"""matplotlib's drawing calls on a `Canvas`.

matplotlib's y runs up, and a canvas's down. Paths are flipped before they are snapped to the
pixels, so that lines land where its other raster back ends put them.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import matplotlib as mpl
import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as PlotPath
from matplotlib.transforms import Affine2D
from matplotlib.transforms import Transform as PlotTransform
from numpy.typing import NDArray

from trapeze import Canvas, Path, Pen, Source, Surface, Transform, _native
from trapeze._values import Rgba

from . import fonts

Numbers: TypeAlias = NDArray[np.float64]
Dashes: TypeAlias = tuple[float | None, Sequence[float] | None]
Filter: TypeAlias = Callable[[Numbers, float], tuple[NDArray[Any], int, int]]

_FAR = 1e50  # Well within what a canvas takes.
_CAPS = {"butt": "butt", "round": "round", "projecting": "square"}


def _nearest(position: float) -> int:
    return math.floor(position + 0.5)


def _rgba(channels: Sequence[float], alpha: float | None = None) -> Rgba:
    red, green, blue, opacity = (_nearest(255 * min(max(channel, 0), 1)) for channel in
                                 (*channels[:3], channels[3] if alpha is None else alpha))
    return red, green, blue, opacity


def _face(gc: GraphicsContextBase, channels: Sequence[float] | None) -> Rgba:
    if channels is None:
        return 0, 0, 0, 0
    return _rgba(channels, gc.get_alpha() if gc.get_forced_alpha() or len(channels) == 3 else None)


def _path(path: PlotPath) -> Path:
    return _native._plot_path(path.vertices, path.codes)


def _transform(transform: PlotTransform) -> Transform:
    return Transform(*transform.get_matrix()[:2].T.flat)


class Renderer(RendererBase):  # type: ignore[misc]
    """Draws a figure on a surface of its own size, on any device."""

    def __init__(self, surface: Surface, dpi: float) -> None:
        super().__init__()
        self.surface = surface
        self.width, self.height = surface.size
        self.dpi = dpi
        self._canvas = Canvas(surface)
        self._flip = Affine2D().scale(1, -1).translate(0, self.height)
        self._filtered: list[Canvas] = []  # What lies under each open filter.
        self._last_clip: tuple[object, Canvas] | None = None
        self._hatches: dict[object, Source] = {}

    def clear(self) -> None:
        self._canvas.clear()

    def buffer_rgba(self) -> memoryview:
        return self.surface.to_numpy().data

    def get_canvas_width_height(self) -> tuple[int, int]:
        return self.width, self.height

    def points_to_pixels(self, points: float) -> float:
        return points * self.dpi / 72

    def option_image_nocomposite(self) -> bool:
        return True

    def _clipped(self, gc: GraphicsContextBase) -> Canvas:
        """Successive artists mostly share their clip, so the last one is kept."""
        box = gc.get_clip_rectangle()
        corners = None if box is None else tuple(box.extents)
        path, transform = gc.get_clip_path()
        outline = None
        if path is not None and len(path):
            outline = _path(path.cleaned(transform + self._flip, curves=True, stroke_width=0,
                                         snap=gc.get_snap()))
        key = self._canvas, corners, outline
        if self._last_clip is None or self._last_clip[0] != key:
            canvas = self._canvas.child((0, 0, self.width, self.height))
            if corners is not None and np.isfinite(corners).all():
                xs = sorted(_nearest(min(max(x, 0), self.width)) for x in corners[::2])
                ys = sorted(_nearest(min(max(self.height - y, 0), self.height))
                            for y in corners[1::2])
                canvas.clip_boxes([(xs[0], ys[0], xs[1], ys[1])])
            if outline is not None:
                canvas.clip(outline)
            self._last_clip = key, canvas
        canvas = self._last_clip[1]
        canvas.set_edges("smooth" if gc.get_antialiased() else "sharp")
        return canvas

    def _pen(self, gc: GraphicsContextBase, points: float, dashes: Dashes = (0, None)) -> Pen:
        width = self.points_to_pixels(abs(points)) if math.isfinite(points) else 0
        offset, lengths = dashes
        return Pen(width, _CAPS[gc.get_capstyle()], gc.get_joinstyle(), max(width, 1),
                   [] if lengths is None else [self.points_to_pixels(each) for each in lengths],
                   self.points_to_pixels(offset or 0))

    def _hatch(self, gc: GraphicsContextBase) -> Source:
        """A tile of one inch, which repeats from the top left corner."""
        color, points = _rgba(gc.get_hatch_color()), gc.get_hatch_linewidth()
        key = gc.get_hatch(), color, points
        if key not in self._hatches:
            side = max(int(self.dpi), 1)
            to_tile = Transform(side, 0, 0, -side, 0, side)
            lines = Path().add_path(_path(gc.get_hatch_path()), to_tile)
            tile = Canvas(Surface(self.surface.device, (side, side)))
            tile.set_source(color)
            tile.fill(lines)
            if points > 0:
                tile.set_pen(width=self.points_to_pixels(points), cap="square")
                tile.stroke(lines)
            self._hatches[key] = Source(tile.target).extended("repeat")
        return self._hatches[key]

    def _fill_and_stroke(self, canvas: Canvas, gc: GraphicsContextBase, outline: Path, face: Rgba,
                         pen: Pen) -> None:
        if face[3] > 0:
            canvas.set_source(face)
            canvas.fill(outline)
        if gc.get_hatch():
            canvas.set_source(self._hatch(gc))
            canvas.fill(outline)
        if pen.width > 0:
            canvas.set_source(_rgba(gc.get_rgb()))
            canvas.set_pen(pen if gc.get_antialiased() else _native._plot_sharp_pen(pen))
            canvas.stroke(outline)

    def draw_path(self, gc: GraphicsContextBase, path: PlotPath, transform: PlotTransform,
                  rgbFace: Sequence[float] | None = None) -> None:
        pen = self._pen(gc, gc.get_linewidth() if gc.get_rgb()[3] > 0 else 0, gc.get_dashes())
        is_line = rgbFace is None and not gc.get_hatch()
        margin = pen.width
        view = -margin, -margin, self.width + margin, self.height + margin
        outline = _path(path.cleaned(
            transform + self._flip, remove_nans=True, clip=view if is_line else None,
            simplify=is_line and path.should_simplify, curves=True, stroke_width=pen.width,
            snap=gc.get_snap(), sketch=gc.get_sketch_params()))
        canvas = self._clipped(gc)
        if is_line and path.codes is None and len(path) > 1000 and not pen.dashes:
            if 0 < pen.width < 1 and gc.get_antialiased():
                canvas.set_source(_rgba(gc.get_rgb()))
                return _native._plot_thin_line(canvas, outline, pen.width)
            if path.should_simplify:
                outline = _native._plot_thinned(outline, min(pen.width / 3, 0.5))
        self._fill_and_stroke(canvas, gc, outline, _face(gc, rgbFace), pen)

    def draw_markers(self, gc: GraphicsContextBase, marker_path: PlotPath,
                     marker_trans: PlotTransform, path: PlotPath, trans: PlotTransform,
                     rgbFace: Sequence[float] | None = None) -> None:
        """Markers lie on whole pixels, so one is drawn on the device, and copied for the rest."""
        pen = self._pen(gc, gc.get_linewidth())
        marker = marker_path.cleaned(marker_trans + Affine2D().scale(1, -1), remove_nans=True,
                                     curves=True, stroke_width=pen.width, snap=gc.get_snap())
        outline = _path(marker)
        is_on_grid = not (2 * marker.vertices[:-2] % 1).any()
        inset = 0 if is_on_grid else 0.5
        x, y, width, height = outline.bounds()
        reach = pen.width * pen.miter_limit / 2 + 2
        left, top = math.floor(x - reach), math.floor(y - reach)
        size = math.ceil(x + width + reach) - left, math.ceil(y + height + reach) - top

        points = path.vertices
        if path.codes is not None:
            points = points[(path.codes != PlotPath.CLOSEPOLY) & (path.codes != PlotPath.STOP)]
        centers = np.floor((trans + self._flip).transform(points) + 0.5)
        canvas, face = self._clipped(gc), _face(gc, rgbFace)
        if len(centers) == 1 or max(size) > 256:
            for center_x, center_y in centers[(abs(centers) < _FAR).all(axis=1)] + inset:
                moved = Path().add_path(outline, Transform.translation(center_x, center_y))
                self._fill_and_stroke(canvas, gc, moved, face, pen)
            return
        stamp = Canvas(Surface(self.surface.device, size))
        stamp.translate(inset - left, inset - top)
        stamp.set_edges("smooth" if gc.get_antialiased() else "sharp")
        self._fill_and_stroke(stamp, gc, outline, face, pen)
        _native._plot_stamps(canvas, stamp.target, centers + (left, top))

    def draw_path_collection(
            self, gc: GraphicsContextBase, master_transform: PlotTransform,
            paths: Sequence[PlotPath], all_transforms: Numbers, offsets: Numbers,
            offset_trans: PlotTransform, facecolors: Numbers, edgecolors: Numbers,
            linewidths: Sequence[float], linestyles: Sequence[Dashes], antialiaseds: Sequence[bool],
            urls: Sequence[str | None], offset_position: str) -> None:
        if gc.get_hatch() or gc.get_sketch_params():
            super().draw_path_collection(gc, master_transform, paths, all_transforms, offsets,
                                         offset_trans, facecolors, edgecolors, linewidths,
                                         linestyles, antialiaseds, urls, offset_position)
            return
        matrices = all_transforms if len(all_transforms) else np.eye(3)[np.newaxis]
        places = offset_trans.transform(offsets) * (1, -1) if len(offsets) else np.zeros((1, 2))
        widths, styles = linewidths if len(linewidths) else [1], linestyles or [(0, None)]
        count = min(math.lcm(len(widths), len(styles)), max(len(paths), len(places)))
        pens = [self._pen(gc, widths[i % len(widths)], styles[i % len(styles)])
                for i in range(count)]
        faces, edges = (np.asarray(each, float).reshape(-1, 4) for each in (facecolors, edgecolors))
        # Smooth cells with no outlines, as from pcolor or tripcolor, would show hairlines.
        are_cells = len(paths) > 1 and any(antialiaseds) and not (edges[:, 3].any() and any(widths))
        canvas = self._clipped(gc)
        with canvas.seamless() if are_cells else canvas.scope():
            _native._plot_collection(
                canvas, [_path(path) for path in paths],
                (master_transform + self._flip).get_matrix() @ matrices, places, faces, edges, pens,
                np.asarray(antialiaseds, int), gc.get_snap() is not False)

    def draw_quad_mesh(self, gc: GraphicsContextBase, master_transform: PlotTransform,
                       meshWidth: int, meshHeight: int, coordinates: Numbers, offsets: Numbers,
                       offsetTrans: PlotTransform, facecolors: Numbers, antialiased: bool,
                       edgecolors: Numbers) -> None:
        has_edges = gc.get_linewidth() > 0 and len(edgecolors) > 0
        if antialiased or has_edges or len(offsets) > 1:
            super().draw_quad_mesh(gc, master_transform, meshWidth, meshHeight, coordinates,
                                   offsets, offsetTrans, facecolors, antialiased, edgecolors)
            return
        x, y = offsetTrans.transform(offsets)[0] if len(offsets) else (0, 0)
        placement = master_transform + Affine2D().translate(x, y) + self._flip
        _native._plot_cells(self._clipped(gc), coordinates, _transform(placement),
                            np.asarray(facecolors).reshape(-1, 4))

    def draw_gouraud_triangle(self, gc: GraphicsContextBase, points: Numbers, colors: Numbers,
                              transform: PlotTransform) -> None:
        self.draw_gouraud_triangles(gc, points[np.newaxis], colors[np.newaxis], transform)

    def draw_gouraud_triangles(self, gc: GraphicsContextBase, triangles_array: Numbers,
                               colors_array: Numbers, transform: PlotTransform) -> None:
        corners = (transform + self._flip).transform(np.reshape(triangles_array, (-1, 2)))
        is_whole = np.isfinite(corners).reshape(-1, 6).all(axis=1).repeat(3)
        self._clipped(gc).shade(corners[is_whole].clip(-_FAR, _FAR),
                                np.reshape(colors_array, (-1, 4))[is_whole])

    def draw_image(self, gc: GraphicsContextBase, x: float, y: float, im: NDArray[Any],
                   transform: None = None) -> None:
        if im.size == 0:
            return
        canvas = self._clipped(gc)
        corner = _nearest(x), self.height - _nearest(y) - len(im)
        canvas.set_source(Source(Surface.from_numpy(self.surface.device, im[::-1]), corner))
        canvas.paint()

    def get_text_width_height_descent(self, s: str, prop: FontProperties,
                                      ismath: bool | str) -> tuple[float, float, float]:
        if ismath == "TeX":
            width, height, descent = super().get_text_width_height_descent(s, prop, ismath)
            return width, height, descent
        return fonts.label(s, prop, self.dpi, bool(ismath))[1:4]

    def draw_text(self, gc: GraphicsContextBase, x: float, y: float, s: str, prop: FontProperties,
                  angle: float, ismath: bool = False, mtext: object = None) -> None:
        if not abs(x) + abs(y) < _FAR:
            return
        canvas = self._clipped(gc)
        canvas.set_source(_rgba(gc.get_rgb()))
        label = fonts.label(s, prop, self.dpi, ismath)
        down = Transform.rotation(-angle).map_vector((0, label.descent))
        with canvas.scope():
            canvas.set_edges("smooth" if mpl.rcParams["text.antialiased"] else "sharp")
            canvas.translate(round(x + label.bearing + down[0]), round(y + down[1]) + 1)
            canvas.rotate(-angle)
            canvas.fill(label.outline)

    def start_filter(self) -> None:
        self._filtered.append(self._canvas)
        self._canvas = Canvas(Surface(self.surface.device, self.surface.size))

    def stop_filter(self, filter_func: Filter) -> None:
        pixels = self._canvas.target.to_numpy()
        self._canvas = self._filtered.pop()
        rows, columns = np.nonzero(pixels[..., 3])
        if rows.size:
            left, bottom = columns.min(), rows.max() + 1
            drawn = pixels[rows.min():bottom, left:columns.max() + 1]
            image, x, y = filter_func(drawn / 255, self.dpi)
            self.draw_image(self.new_gc(), left + x, self.height - bottom + y, image[::-1])
