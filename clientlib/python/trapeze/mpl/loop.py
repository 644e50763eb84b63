"""The one event loop, which serves every figure's window and timer."""

import ctypes
import math
import select
import sys
import threading
import time
from collections.abc import Callable
from typing import Protocol

from matplotlib.backend_bases import TimerBase

import trapeze


class Shown(Protocol):
    """A figure that has a window."""

    def handle(self, event: trapeze.Event, following: trapeze.Event | None) -> None: ...
    def refresh(self) -> None: ...


class Timer(TimerBase):  # type: ignore[misc]
    def _timer_start(self) -> None:
        LOOP.due[self] = time.monotonic() + self.interval / 1000

    def _timer_stop(self) -> None:
        if LOOP is not None:  # It is gone once the interpreter ends.
            LOOP.due.pop(self, None)

    def _timer_set_interval(self) -> None:
        if self in LOOP.due:
            self._timer_start()

    def fire(self) -> None:
        if self.single_shot:
            self._timer_stop()
        else:
            LOOP.due[self] = max(LOOP.due[self] + self.interval / 1000, time.monotonic())
        self._on_timer()


class Loop:
    def __init__(self) -> None:
        self.windows: dict[int, Shown] = {}
        self.due: dict[Timer, float] = {}
        self._display: trapeze.Display | None = None
        self._input_hook = ctypes.CFUNCTYPE(ctypes.c_int)(self._run_at_prompt)

    def connect(self) -> trapeze.Display:
        """Only the first window needs a daemon."""
        if self._display is None or not self.windows:
            self._display = trapeze.connect()
        hook = ctypes.c_void_p.in_dll(ctypes.pythonapi, "PyOS_InputHook")
        if not hook.value:
            hook.value = ctypes.cast(self._input_hook, ctypes.c_void_p).value
        return self._display

    def step(self, timeout: float) -> None:
        """Waits for events or a timer, handles all that there are, and then draws once."""
        self._refresh()
        wait = max(min(timeout, min(self.due.values(), default=math.inf) - time.monotonic()), 0)
        if threading.active_count() > 1:  # Another may ask for drawing, or start a timer.
            wait = min(wait, 0.02)
        events = []
        if self._display is not None and self.windows:
            while (event := self._display.poll_event(wait)) is not None:
                events.append(event)
                wait = 0
                if event.kind == "close":  # The daemon may be gone, and the next poll would raise.
                    break
        else:
            time.sleep(min(wait, 1))
        for event, following in zip(events, [*events[1:], None]):
            if event.window in self.windows:
                self.windows[event.window].handle(event, following)
        for timer in list(self.due):
            if self.due.get(timer, math.inf) <= time.monotonic():
                timer.fire()
        self._refresh()

    def run(self, until: Callable[[], bool], timeout: float = math.inf) -> None:
        end = time.monotonic() + timeout
        while not until() and (left := end - time.monotonic()) > 0:
            self.step(left)

    def _refresh(self) -> None:
        for shown in list(self.windows.values()):
            shown.refresh()

    def _run_at_prompt(self) -> int:
        """Python calls this while it waits for a line of input, so that figures stay alive."""
        try:
            while self.windows and not select.select([sys.stdin], [], [], 0)[0]:
                self.step(0.02)
        except KeyboardInterrupt:
            pass
        return 0


LOOP = Loop()
