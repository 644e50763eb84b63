#!/usr/bin/python3
"""The Python package's speed, beside Agg and pycairo. docs/benchmark.md has the method.

Usage: PYTHONPATH=build/python tools/bench/python.py build/bin
"""

import io
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import cairo
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray

import trapeze
import trapeze.mpl

Work = Callable[[], object]


def race(name: str, ours: Work, theirs: Work, unit: str, per_second: float) -> None:
    """Takes turns, so that a noisy machine treats both alike, and prints the medians."""
    times: tuple[list[float], list[float]] = [], []
    for _ in range(15):
        for work, own in zip((ours, theirs), times):
            start = time.perf_counter()
            work()
            own.append((time.perf_counter() - start) * per_second)
    our_time, their_time = (statistics.median(own) for own in times)
    print(f"{name:44}{our_time:8.2f}{their_time:8.2f} {unit}{their_time / our_time:7.2f}x")


def plots() -> None:
    dice = np.random.default_rng(1)
    x, y, size = dice.normal(size=(3, 100_000))
    cells = dice.random((500, 500))
    plotters: dict[str, Callable[[Axes], object]] = {
        "100,000-point line, a random walk": lambda axes: axes.plot(x.cumsum()),
        "100,000-point line, noise": lambda axes: axes.plot(x),
        "100,000-point scatter": lambda axes: axes.scatter(x, y),
        "100,000-point scatter, small": lambda axes: axes.scatter(x, y, 2, alpha=0.5),
        "100,000-point scatter, with colours": lambda axes: axes.scatter(x, y, c=size),
        "100,000-point scatter, with sizes": lambda axes: axes.scatter(x, y, 20 * size**2),
        "500 x 500 pcolormesh": lambda axes: axes.pcolormesh(cells),
    }

    def saver(canvas_class: type, plot: Callable[[Axes], object]) -> Work:
        figure = canvas_class(Figure()).figure
        plot(figure.subplots())
        return lambda: figure.savefig(io.BytesIO(), format="raw")

    print(f"{'savefig':44}{'Trapeze':>8}{'Agg':>8}")
    for name, plot in plotters.items():
        race(name, saver(trapeze.mpl.FigureCanvas, plot), saver(FigureCanvasAgg, plot), "ms", 1e3)


def small_fills() -> None:
    """Each fill has a place of its own, and builds its own path."""
    places = (np.random.default_rng(2).random((5000, 2)) * 480 + 16).tolist()
    canvas = trapeze.Canvas(trapeze.Surface(trapeze.memory_device(), (512, 512)))
    canvas.set_source((230, 90, 10, 128))
    context = cairo.Context(cairo.ImageSurface(cairo.FORMAT_ARGB32, 512, 512))
    context.set_source_rgba(0.9, 0.35, 0.04, 0.5)

    def our_boxes() -> None:
        for x, y in places:
            canvas.fill_rect((x, y, 16, 16))

    def their_boxes() -> None:
        for x, y in places:
            context.rectangle(x, y, 16, 16)
            context.fill()

    def our_triangles() -> None:
        for x, y in places:
            path = trapeze.Path().move_to((x, y))
            canvas.fill(path.line_to((x + 16, y + 5)).line_to((x + 6, y + 16)))

    def their_triangles() -> None:
        for x, y in places:
            context.move_to(x, y)
            context.line_to(x + 16, y + 5)
            context.line_to(x + 6, y + 16)
            context.fill()

    def our_discs() -> None:
        for x, y in places:
            canvas.fill(trapeze.Path().add_circle((x, y), 8))

    def their_discs() -> None:
        for x, y in places:
            context.arc(x, y, 8, 0, math.tau)
            context.fill()

    print(f"{'A fill of 16 pixels':44}{'Trapeze':>8}{'pycairo':>8}")
    for name, ours, theirs in [("box", our_boxes, their_boxes), ("disc", our_discs, their_discs),
                               ("triangle", our_triangles, their_triangles)]:
        race(name, ours, theirs, "us", 1e6 / len(places))


def video(name: str, address: str, frames: list[NDArray[np.uint8]]) -> None:
    """Counts the frames that reach the screen, which refreshes 240 times a second."""
    display = trapeze.connect(address)
    window = trapeze.Window(display, (1280, 720))
    start, shown = time.perf_counter(), 0
    while (seconds := time.perf_counter() - start) < 3:
        window.write(frames[shown % len(frames)])
        window.request_frame()
        window.present()
        # One frame is sent while the one before it is shown.
        while shown > 0 and display.wait_event().kind != "frame":
            pass
        shown += 1
    print(f"{name:44}{shown / seconds:8.0f} frames a second")


def videos(programs: Path) -> None:
    y, x = np.mgrid[:720, :1280]
    waves = [(127 + 120 * np.sin(np.dstack([x / 90 + t, y / 70 - t, np.hypot(x, y) / 50 + t])))
             for t in np.arange(20) / 3]
    dice = np.random.default_rng(3)
    pictures = {"waves": [wave.astype(np.uint8) for wave in waves],
                "noise": [dice.integers(0, 256, (720, 1280, 3), np.uint8) for _ in waves]}
    with tempfile.TemporaryDirectory() as folder:
        socket, credentials = f"{folder}/display", f"{folder}/credentials"
        subprocess.run([programs / "trapeze", "credentials", credentials], check=True,
                       stdout=subprocess.DEVNULL)
        with subprocess.Popen(
                [programs / "trapezed", "--headless", "--refresh", "240", "--socket", socket,
                 "--listen", "tls:127.0.0.1:0", "--credentials", credentials],
                stderr=subprocess.PIPE, text=True) as daemon:
            try:
                assert daemon.stderr is not None
                remote = next(found[0] for line in daemon.stderr
                              if (found := re.search(r"tls:127.0.0.1:\d+", line)))
                os.environ["TRAPEZE_CREDENTIALS"] = credentials
                for name, frames in pictures.items():
                    video(f"720p {name}, local", socket, frames)
                    video(f"720p {name}, over TLS", remote, frames)
            finally:
                daemon.terminate()


if __name__ == "__main__":
    plots()
    small_fills()
    videos(Path(sys.argv[1]))
