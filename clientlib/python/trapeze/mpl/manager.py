"""A figure's window: what it shows, and its events as matplotlib's."""

import math

import matplotlib as mpl
from matplotlib._pylab_helpers import Gcf
from matplotlib.backend_bases import (
    CloseEvent, FigureManagerBase, KeyEvent, LocationEvent, MouseButton, MouseEvent, ResizeEvent,
)

import trapeze
from trapeze._values import Point, Size

from .canvas import FigureCanvas
from .loop import LOOP
from .toolbar import Toolbar

_KEYS = {"space": " ", "page-up": "pageup", "page-down": "pagedown", "caps-lock": "caps_lock",
         "num-lock": "num_lock", "scroll-lock": "scroll_lock"}


def _key_name(event: trapeze.Event, following: trapeze.Event | None) -> str:
    """matplotlib names a key by what it types, and Shift only where that does not show."""
    key = _KEYS.get(event.key, event.key)
    shift, control, alt, super_ = event.modifiers
    if shift and len(key) == 1:
        typed = following.text if following is not None and following.kind == "text" else ""
        key, shift = typed if len(typed) == 1 else key.upper(), False
    held = [("ctrl", control and key != "control"), ("alt", alt), ("super", super_),
            ("shift", shift)]
    return "+".join([*(name for name, is_held in held if is_held and name != key), key])


class FigureManager(FigureManagerBase):  # type: ignore[misc]
    _toolbar2_class = Toolbar
    canvas: FigureCanvas
    toolbar: Toolbar | None

    def __init__(self, canvas: FigureCanvas, num: int) -> None:
        self._title = ""
        self._pointer: Point | None = None  # In the figure's pixels, with y up.
        self._is_dragging = False
        self._is_fullscreen = False
        super().__init__(canvas, num)
        if mpl.is_interactive():
            try:
                self.show()
            except trapeze.LostConnectionError:
                pass  # The figure can still be saved, and `show` names the cause.

    @property
    def _bar_height(self) -> int:
        return Toolbar.HEIGHT if self.toolbar else 0

    def _extent(self, width: float, height: float) -> Size:
        """Of a window around a figure of so many pixels."""
        ratio = self.canvas.device_pixel_ratio
        return max(round(width / ratio), 1), max(round(height / ratio), 1) + self._bar_height

    def show(self) -> None:
        if self.canvas.window is not None:
            return
        display = LOOP.connect()
        self.canvas._set_device_pixel_ratio(display.scale)
        window = trapeze.Window(display, self._extent(*self.canvas.figure.bbox.size),
                                title=self._title, resizable=True, application="matplotlib",
                                least_extent=(120, 80 + self._bar_height))
        LOOP.windows[window.id] = self
        self.canvas.set_window(window)

    def destroy(self) -> None:
        if (window := self.canvas.window) is not None:
            del LOOP.windows[window.id]
            self.canvas.set_window(None)
            self._send(CloseEvent("close_event", self.canvas))
            display = window.device
            del window
            display.flush()

    def get_window_title(self) -> str:
        return self._title

    def set_window_title(self, title: str) -> None:
        self._title = title
        if self.canvas.window is not None:
            self.canvas.window.set_title(title)

    def resize(self, w: int, h: int) -> None:
        if self.canvas.window is not None:
            self.canvas.window.resize(self._extent(w, h))
            self.canvas.draw_idle()

    def full_screen_toggle(self) -> None:
        if self.canvas.window is not None:
            self.canvas.window.set_state("normal" if self._is_fullscreen else "fullscreen")

    def refresh(self) -> None:
        """Brings the window up to date, if anything has asked for that."""
        if self.canvas.needs_drawing:
            self.canvas.draw()
        if (window := self.canvas.window) is None or not self.canvas.needs_presenting:
            return
        self.canvas.needs_presenting = False
        figure = self.canvas.get_renderer().surface
        canvas = trapeze.Canvas(window)
        canvas.clear("white")
        with canvas.scope():
            canvas.set_transform(trapeze.Transform())
            canvas.set_source(figure)
            canvas.paint()
            if self.toolbar and self.toolbar.rubber_band:
                x, y, width, height = (round(number) for number in self.toolbar.rubber_band)
                band = trapeze.Path().add_rect((x + 0.5, figure.size[1] - y - 0.5, width, -height))
                for color, dashes in ("white", ()), ("black", (4, 4)):
                    canvas.set_source(color)
                    canvas.set_pen(dashes=dashes)
                    canvas.stroke(band)
        if self.toolbar:
            width, height = window.extent
            self.toolbar.paint(canvas.child((0, height - Toolbar.HEIGHT, width, Toolbar.HEIGHT)),
                               width)
        window.present()

    def handle(self, event: trapeze.Event, following: trapeze.Event | None) -> None:
        match event.kind:
            case "pointer_move" | "button_down" | "button_up" | "wheel":
                self._point(event)
            case "pointer_leave":
                self._leave(event)
            case "key_down" | "key_up":
                name = "key_press_event" if event.kind == "key_down" else "key_release_event"
                x, y = self._pointer or (None, None)
                self._send(KeyEvent(name, self.canvas, _key_name(event, following), x, y, event))
            case "resize":
                self._fit(event)
            case "close":
                Gcf.destroy(self)
                self.destroy()  # pyplot may not know the figure.

    def _send(self, event: mpl.backend_bases.Event) -> None:
        self.canvas.callbacks.process(event.name, event)

    def _fit(self, event: trapeze.Event) -> None:
        assert self.canvas.window is not None
        self._is_fullscreen = event.state == "fullscreen"
        self.canvas.window.resize(event.size)
        figure, ratio = self.canvas.figure, self.canvas.device_pixel_ratio
        # The figure's size is rounded down to pixels, so it gets a little more than a whole number.
        width, height = ((math.ceil(max(side, 1) * ratio) + 1e-6) / figure.dpi
                         for side in (event.size[0], event.size[1] - self._bar_height))
        figure.set_size_inches(width, height, forward=False)
        self._send(ResizeEvent("resize_event", self.canvas))
        self.canvas.draw_idle()

    def _leave(self, event: trapeze.Event) -> None:
        if self._pointer is not None:
            self._send(LocationEvent("figure_leave_event", self.canvas, *self._pointer, event))
            self._pointer = None

    def _point(self, event: trapeze.Event) -> None:
        x, y = (side * self.canvas.device_pixel_ratio for side in event.position)
        y = self.canvas.figure.bbox.height - y
        if self.toolbar and y < 0 and not self._is_dragging:
            self._leave(event)
            return self.toolbar.point(event.position,
                                      event.kind == "button_down" and event.button == "left")
        if self._pointer is None:
            self._send(LocationEvent("figure_enter_event", self.canvas, x, y, event))
        self._pointer = x, y
        if event.kind == "pointer_move":
            self._send(MouseEvent("motion_notify_event", self.canvas, x, y, guiEvent=event))
        elif event.kind == "wheel":
            if step := -event.scroll[1]:
                self._send(MouseEvent("scroll_event", self.canvas, x, y, step=step, guiEvent=event))
        else:
            self._is_dragging = event.kind == "button_down"
            name = "button_press_event" if self._is_dragging else "button_release_event"
            self._send(MouseEvent(name, self.canvas, x, y, MouseButton[event.button.upper()],
                                  dblclick=self._is_dragging and event.clicks == 2, guiEvent=event))
