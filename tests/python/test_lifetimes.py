"""Whatever a program does with threads, signals, `fork` and its exit, the interpreter survives."""

import asyncio
import signal

import pytest

import trapeze

PRELUDE = """
import gc, itertools, os, sys, threading, time
import numpy as np
import trapeze
from trapeze import *
SCRIBBLE = Path().add_polygon(np.random.default_rng(1).random((300, 2)) * 400)
"""


def test_objects_go_in_any_order(python, trapeze_display):
    assert python(PRELUDE + """
for make in memory_device, connect:
    for order in itertools.islice(itertools.permutations(range(6)), 0, None, 11):
        device = make()
        surface = Window(device, (9, 9))
        canvas = Canvas(surface)
        block = canvas.group(0.5)
        block.__enter__()
        objects = [device, surface, canvas, block, Source(surface), canvas.child((0, 0, 4, 4))]
        del device, surface, canvas, block
        for index in order:
            objects[index] = None
            if objects[5]:
                objects[5].paint()
print("alive")
""") == "alive\n"


def test_threads_share_a_canvas_a_path_and_a_display(python, trapeze_display):
    assert python(PRELUDE + """
for device in memory_device(), connect():
    canvas = Canvas(Surface(device, (400, 400)))
    counter = Canvas(Surface(device, (300, 300)))
    counter.set_operator("add")
    counter.set_source((0, 0, 0, 1))
    def work():
        for i in range(25):
            canvas.fill(SCRIBBLE)
            SCRIBBLE.line_to((i, i))
            counter.paint()
            Surface(device, (5, 5)).read()
    threads = [threading.Thread(target=work) for _ in range(4)]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]
    print(np.unique(counter.target.to_numpy()[..., 3]))
""") == "[100]\n" * 2


def test_a_thread_draws_while_another_waits(python, trapeze_display):
    assert python(PRELUDE + """
display = connect()
waiter = threading.Thread(target=lambda: print(next(
    event.kind for event in iter(display.wait_event, None) if event.kind == "frame")))
waiter.start()
window = Window(display, (9, 9))
window.request_frame()
window.present()
waiter.join()
""") == "frame\n"


def test_the_interpreter_exits_under_threads_that_draw_and_wait(python, trapeze_display):
    for _ in range(3):
        assert python(PRELUDE + """
def draw(device):
    canvas = Canvas(Surface(device, (400, 400)))
    while True:
        canvas.stroke(SCRIBBLE)
        canvas.fill_text("exit", (9, 9), Font("sans-serif", 12))
        canvas.target.read()
for work in (lambda: draw(memory_device(2)), lambda: draw(connect()), connect().wait_event,
             lambda: Control().wait_until(lambda info: False)):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
print("leaving")
""") == "leaving\n"


def test_the_child_of_a_fork_draws_in_memory_and_leaves_the_connection_alone(python,
                                                                             trapeze_display):
    assert python(PRELUDE + """
remote = Canvas(Surface(connect(), (4, 4)))
local = Canvas(Surface(memory_device(2), (1500, 1500)))
def draw():
    while True:
        local.fill(SCRIBBLE)
threading.Thread(target=draw, daemon=True).start()
for _ in range(5):
    if (child := os.fork()) == 0:
        local.clear("red")
        assert local.target.to_numpy()[900, 900, 0] == 255
        try:
            remote.paint()
        except LostConnectionError:
            Surface(connect(), (4, 4)).read()
            sys.exit(7)
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
remote.paint()
print(remote.target.to_numpy()[0, 0, 3])
""") == "7\n" * 5 + "255\n"


@pytest.mark.parametrize("wait", [
    "display.wait_event()", "display.wait_for_close()",
    "control.wait_until(lambda info: False, 99)", "control.expect('other.png', timeout=99)"])
def test_ctrl_c_interrupts_a_wait(wait, start, trapeze_display):
    program = start(PRELUDE + f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
display, control = connect(), Control()
write_png(Image(np.ones((2, 2))), "other.png")
try:
    threading.Timer(0.1, print, ["waiting"]).start()
    {wait}
except KeyboardInterrupt:
    display.sync()
    print(control.info().output)
""")
    assert program.stdout.readline() == "waiting\n"
    program.send_signal(signal.SIGINT)
    assert program.communicate(timeout=30)[0] == "headless\n"


def test_asyncio_gets_events_while_other_tasks_run(trapeze_display):
    display, control = trapeze.connect(), trapeze_display.control
    window = trapeze.Window(display, (50, 50), title="Async")
    window.present()

    async def typed():
        while (event := await display.next_event()).kind != "text":
            pass
        return event

    async def main():
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(typed(), 0.01)
        task = asyncio.create_task(typed())
        await asyncio.to_thread(trapeze_display.wait_for_window, "Async")
        await asyncio.to_thread(control.wait_until_idle)
        control.inject(trapeze.Event("text", text="é"))
        return await asyncio.wait_for(task, 30)

    event = asyncio.run(main())
    assert (event.text, event.window) == ("é", window.id)
