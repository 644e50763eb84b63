"""matplotlib's back end: `MPLBACKEND=module://trapeze.mpl`."""

import warnings

import matplotlib as mpl
from matplotlib._pylab_helpers import Gcf

import trapeze

from .canvas import FigureCanvas
from .loop import LOOP
from .manager import FigureManager

__all__ = ["FigureCanvas", "FigureManager", "backend_version", "show"]

backend_version = trapeze.__version__
FigureCanvas.manager_class = FigureManager


def show(*, block: bool | None = None) -> None:
    """Opens a window for each figure and, unless matplotlib is interactive, waits for them all."""
    try:
        for manager in Gcf.get_all_fig_managers():
            manager.show()
    except trapeze.LostConnectionError as error:
        return warnings.warn(f"the figures cannot be shown: {error}", stacklevel=3)
    if block or (block is None and not mpl.is_interactive()):
        LOOP.run(until=lambda: not LOOP.windows)
    else:
        LOOP.step(0)
