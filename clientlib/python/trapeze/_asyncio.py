"""Events for asyncio, which watches the display's descriptor. There is no thread and no polling."""

import asyncio
import os

from ._native import Display
from ._values import Event


async def next_event(display: Display) -> Event:
    """No event is lost if it is cancelled."""
    loop = asyncio.get_running_loop()
    await asyncio.sleep(0)  # Other tasks run even while events never cease.
    while (event := display.poll_event()) is None:
        is_readable = asyncio.Event()
        # A loop keeps one reader for each descriptor, and several tasks may wait.
        descriptor = os.dup(display.event_descriptor())
        try:
            loop.add_reader(descriptor, is_readable.set)
            display.report_idle()
            await is_readable.wait()
        finally:
            loop.remove_reader(descriptor)
            os.close(descriptor)
    return event
