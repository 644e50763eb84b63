"""The row of buttons under a figure."""

import functools
import itertools
from pathlib import Path

import matplotlib as mpl
from matplotlib.backend_bases import NavigationToolbar2

import trapeze
from trapeze._values import Point, Rect

from .canvas import FigureCanvas

_SIDE = 32


@functools.cache
def _icon(name: str) -> trapeze.Svg:
    return trapeze.Svg.read(Path(mpl.get_data_path(), "images", f"{name}.svg"))


class Toolbar(NavigationToolbar2):  # type: ignore[misc]
    HEIGHT = _SIDE + 4

    def __init__(self, canvas: FigureCanvas) -> None:
        self.message = ""
        self.rubber_band: Rect | None = None  # In the figure's pixels, with y up.
        self._buttons = [item for item in self.toolitems if item[0] is not None]
        super().__init__(canvas)

    def set_message(self, s: object) -> None:
        message = str(s).replace("\n", "  ")
        if message != self.message:
            self.message = message
            self.canvas.blit()

    def set_history_buttons(self) -> None:
        self.canvas.blit()

    def draw_rubberband(self, event: object, x0: float, y0: float, x1: float, y1: float) -> None:
        self.rubber_band = x0, y0, x1 - x0, y1 - y0
        self.canvas.blit()

    def remove_rubberband(self) -> None:
        self.rubber_band = None
        self.canvas.blit()

    def save_figure(self, *_: object) -> None:
        """There is no dialog. It takes the first free name in `savefig.directory`."""
        first = Path(mpl.rcParams["savefig.directory"], self.canvas.get_default_filename())
        first = first.expanduser()
        others = (first.with_stem(f"{first.stem}-{number}") for number in itertools.count(2))
        path = next(path for path in itertools.chain([first], others) if not path.exists())
        try:
            self.canvas.figure.savefig(path)
            self.set_message(f"Saved {path}")
        except OSError as error:
            self.set_message(error)

    def point(self, position: Point, is_press: bool) -> None:
        """The pointer is over the toolbar. The position is in units from its corner."""
        if 0 <= (index := int((position[0] - 2) // _SIDE)) < len(self._buttons):
            _, tip, _, method = self._buttons[index]
            self.set_message(tip.splitlines()[0])
            if is_press:
                getattr(self, method)()
                self.canvas.blit()
        else:
            self.set_message(self.mode)

    def paint(self, canvas: trapeze.Canvas, width: float) -> None:
        canvas.clear("#f1f3f5")
        last = len(self._nav_stack) - 1
        is_idle = {"back": self._nav_stack._pos <= 0, "forward": self._nav_stack._pos >= last}
        for index, (_, _, name, method) in enumerate(self._buttons):
            button = canvas.child((2 + index * _SIDE, 2, _SIDE, _SIDE))
            if method == self.mode.name.lower():
                button.set_source("#ced4da")
                button.fill(trapeze.Path().add_rounded_rect((0, 0, _SIDE, _SIDE), (5, 5)))
            icon = _icon(name)
            button.translate(6, 6)
            button.scale((_SIDE - 12) / icon.width)
            with button.group(0.25 if is_idle.get(method) else 0.8):
                icon.draw(button)
        left = 12 + len(self._buttons) * _SIDE
        text = trapeze.Paragraph(self.message, trapeze.Font("sans-serif", 12), align="right",
                                 width=max(width - left - 8, 1), max_lines=2)
        canvas.set_source("#343a40")
        canvas.fill_paragraph(text, (left, (self.HEIGHT - text.height) // 2))
