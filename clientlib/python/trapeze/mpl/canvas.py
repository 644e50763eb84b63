"""A figure's canvas. It draws on the display while it has a window, and otherwise in memory."""

import os
from dataclasses import dataclass
from typing import IO, Any, TypeAlias

import matplotlib as mpl
import numpy as np
from matplotlib import cbook
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.backend_tools import Cursors
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.transforms import Bbox
from numpy.typing import NDArray

import trapeze
from trapeze._values import Box

from .loop import LOOP, Timer
from .renderer import Renderer

Output: TypeAlias = str | os.PathLike[str] | IO[bytes]

_CURSORS = {
    Cursors.POINTER: "default", Cursors.HAND: "pointer", Cursors.SELECT_REGION: "crosshair",
    Cursors.MOVE: "move", Cursors.WAIT: "wait", Cursors.RESIZE_HORIZONTAL: "ew-resize",
    Cursors.RESIZE_VERTICAL: "ns-resize",
}


@dataclass(frozen=True)
class SavedRegion:
    """Pixels that stay on their device, for blitting."""

    surface: trapeze.Surface
    box: Box

    def get_extents(self) -> Box:
        return self.box


class FigureCanvas(FigureCanvasBase):  # type: ignore[misc]
    _timer_cls = Timer

    def __init__(self, figure: Figure | None = None) -> None:
        super().__init__(figure)
        self.window: trapeze.Window | None = None
        self.needs_drawing = False
        self.needs_presenting = False
        self._memory = trapeze.memory_device()
        self._renderers: dict[trapeze.Device, Renderer] = {}
        self._last_drawn: Renderer | None = None
        self._is_looping = False

    def get_renderer(self) -> Renderer:
        is_shown = self.window is not None and not self.is_saving()
        device = self.window.device if self.window and is_shown else self._memory
        width, height = (max(int(side), 1) for side in self.figure.bbox.size)
        last = self._renderers.get(device)
        if last is None or (last.width, last.height, last.dpi) != (width, height, self.figure.dpi):
            surface = trapeze.Surface(device, (width, height))
            self._renderers[device] = Renderer(surface, self.figure.dpi)
        return self._renderers[device]

    @property
    def renderer(self) -> Renderer:
        return self.get_renderer()

    def set_window(self, window: trapeze.Window | None) -> None:
        self.window = window
        self._renderers.clear()
        self._last_drawn = None
        self.needs_drawing = window is not None

    def draw(self) -> None:
        if not self.is_saving():
            self.needs_drawing, self.needs_presenting = False, True
        renderer = self._last_drawn = self.get_renderer()
        renderer.clear()
        with self._idle_draw_cntx():
            self.figure.draw(renderer)

    def draw_idle(self) -> None:
        self.needs_drawing = True

    def blit(self, bbox: Bbox | None = None) -> None:
        self.needs_presenting = True

    def copy_from_bbox(self, bbox: Bbox) -> SavedRegion:
        figure = self.get_renderer().surface
        left, bottom, right, top = map(int, bbox.extents)
        box = left, figure.size[1] - top, right, figure.size[1] - bottom
        copy = trapeze.Canvas(
            trapeze.Surface(figure.device, (max(right - left, 1), max(top - bottom, 1))))
        copy.set_source(trapeze.Source(figure, (-box[0], -box[1])))
        copy.paint()
        return SavedRegion(copy.target, box)

    def restore_region(self, region: SavedRegion, bbox: Bbox | Box | None = None,
                       xy: tuple[float, float] | None = None) -> None:
        """Puts back the part `bbox` of a region, whose own corner moves to `xy`."""
        figure = self.get_renderer().surface
        pixels = region.surface
        if pixels.device != figure.device:
            pixels = trapeze.Surface(figure.device, pixels.read())
        left, top, right, bottom = region.box if bbox is None else getattr(bbox, "extents", bbox)
        canvas = trapeze.Canvas(figure)
        if xy is not None:
            canvas.translate(int(xy[0]) - region.box[0], int(xy[1]) - region.box[1])
        canvas.set_operator("src")
        canvas.set_source(trapeze.Source(pixels, region.box[:2]))
        canvas.fill_rect((int(left), int(top), int(right) - int(left), int(bottom) - int(top)))

    def set_cursor(self, cursor: Cursors) -> None:
        if self.window is not None:
            self.window.set_cursor(_CURSORS[cursor])

    def flush_events(self) -> None:
        LOOP.step(0)

    def start_event_loop(self, timeout: float = 0) -> None:
        self._is_looping = True
        LOOP.run(until=lambda: not self._is_looping, timeout=timeout if timeout > 0 else np.inf)

    def stop_event_loop(self) -> None:
        self._is_looping = False

    def _pixels(self) -> NDArray[np.uint8]:
        if self.needs_drawing and not self.is_saving():
            self.draw()
        return (self._last_drawn or self.get_renderer()).surface.to_numpy()

    def buffer_rgba(self) -> memoryview:
        """What was last drawn, as height x width x 4 bytes."""
        return self._pixels().data

    def tostring_rgb(self) -> bytes:
        return self._pixels()[..., :3].tobytes()

    def tostring_argb(self) -> bytes:
        return np.roll(self._pixels(), 1, axis=2).tobytes()

    def print_to_buffer(self) -> tuple[bytes, tuple[int, int]]:
        self.draw()
        return self._pixels().tobytes(), self.get_renderer().surface.size

    def print_raw(self, output: Output, **_: object) -> None:
        self.draw()
        with cbook.open_file_cm(output, "wb") as file:
            file.write(self.buffer_rgba())

    def _print(self, output: Output, kind: str, metadata: dict[str, str] | None = None,
               pil_kwargs: dict[str, Any] | None = None, **_: object) -> None:
        self.draw()
        imsave(output, self.buffer_rgba(), format=kind, origin="upper", dpi=self.figure.dpi,
               metadata=metadata, pil_kwargs=pil_kwargs)

    def print_png(self, output: Output, **options: Any) -> None:
        self._print(output, "png", **options)

    def print_jpg(self, output: Output, **options: Any) -> None:
        with mpl.rc_context({"savefig.facecolor": "white"}):
            self._print(output, "jpeg", **options)

    def print_tif(self, output: Output, **options: Any) -> None:
        self._print(output, "tiff", **options)

    def print_webp(self, output: Output, **options: Any) -> None:
        self._print(output, "webp", **options)

    print_rgba, print_jpeg, print_tiff = print_raw, print_jpg, print_tif
