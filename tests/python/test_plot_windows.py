"""Unchanged pyplot scripts, driven as a user would."""

import numpy as np
import pytest
from conftest import PROGRAMS

import trapeze
from trapeze import Event, Modifiers

BACK_END = {"MPLBACKEND": "module://trapeze.mpl"}
SCRIPT = """
import matplotlib.pyplot as plt
figure = plt.figure(figsize=(4, 3))
axes = figure.add_axes([0.25, 0.25, 0.5, 0.5], xlim=(0, 200), ylim=(0, 150), title="$x^2$")
axes.plot([20, 100, 180], [20, 130, 40], "o-")
axes.scatter([50, 150], [100, 100], c=[1, 2])
axes.pcolormesh([80, 100, 120], [10, 30], [[1, 2]])
def report(event):
    if event.key == "enter":
        print(*(round(end) for end in axes.axis()), *figure.canvas.get_width_height())
    elif event.key not in "poh":
        print(event.key)
figure.canvas.mpl_connect("key_press_event", report)
figure.canvas.mpl_connect("close_event", lambda event: print("closed"))
figure.savefig("saved.png")
plt.show()
print("after")
"""


class User:
    def __init__(self, display, program):
        self.control, self.program = display.control, program
        self.window = display.wait_for_window("Figure 1").id

    def do(self, kind, **fields):
        self.control.inject(Event(kind, **fields), self.window)

    def press(self, key, **fields):
        self.do("key_down", key=key, **fields)
        self.do("key_up", key=key, **fields)

    def drag(self, start, end):
        self.do("button_down", position=start, button="left")
        self.do("pointer_move", position=end)
        self.do("button_up", position=end, button="left")

    def view(self):
        self.press("enter")
        return tuple(map(int, self.program.stdout.readline().split()))

    def picture(self):
        self.control.wait_until_idle()
        return self.control.screenshot(self.window).to_numpy()


@pytest.fixture
def user(trapeze_display, start):
    return User(trapeze_display, start(SCRIPT, **BACK_END))


def test_a_window_has_the_bytes_of_savefig_and_show_returns_once_it_closes(user, tmp_path):
    assert (user.picture()[:300] == trapeze.read_image(tmp_path / "saved.png").to_numpy()).all()
    user.control.close(user.window)
    assert user.program.communicate(timeout=30)[0] == "closed\nafter\n"
    assert user.program.returncode == 0


def test_the_user_pans_zooms_goes_home_and_resizes(user):
    first = user.picture()[:300]
    user.press("p")
    user.drag((200, 150), (230, 140))
    assert user.view() == (-30, 170, -10, 140, 400, 300)
    assert (user.picture()[:300] != first).any()
    user.drag((18, 318), (18, 318))  # The Home button.
    assert (user.picture()[:300] == first).all()
    user.press("o")
    user.drag((150, 100), (250, 200))
    assert user.view() == (50, 150, 25, 125, 400, 300)
    user.control.resize(user.window, (555, 369))
    assert user.view()[4:] == (555, 333) and user.picture().shape == (369, 555, 4)


def test_keys_have_matplotlibs_names(user):
    user.press("page-up")
    user.press("a", modifiers=Modifiers(shift=True))
    user.press("x", modifiers=Modifiers(control=True))
    user.press("left", modifiers=Modifiers(shift=True, alt=True))
    user.do("key_down", key="q")
    assert user.program.communicate(timeout=30)[0].split() == [
        "pageup", "A", "ctrl+x", "alt+shift+left", "closed", "q", "after"]


@pytest.mark.trapeze_display("--scale", "2", "--size", "1600x1200")
def test_a_hidpi_window_has_more_pixels_and_the_same_units(user):
    assert user.picture().shape == (2 * 336, 800, 4)
    user.press("p")
    user.drag((400, 300), (460, 300))
    assert user.view() == (-30, 170, 0, 150, 400, 300)


@pytest.mark.parametrize("blit", [False, True])
def test_an_animation_runs_to_its_last_frame(blit, trapeze_display, start):
    program = start(f"""
import matplotlib.pyplot as plt
from matplotlib.animation import FuncAnimation
figure = plt.figure(figsize=(1, 1))
bar = figure.add_axes([0, 0, 1, 1], xlim=(0, 100)).axvspan(0, 10, color="red", lw=0)
def move(frame):
    bar.xy[:, 0] = bar.xy[:, 0] - bar.xy[0, 0] + 10 * frame
    if frame == 8:
        print("last")
    return [bar]
animation = FuncAnimation(figure, move, 9, interval=5, repeat=False, blit={blit})
plt.show()
""", **BACK_END)
    assert program.stdout.readline() == "last\n"
    row = User(trapeze_display, program).picture()[50, :100]
    assert np.flatnonzero((row == (255, 0, 0, 255)).all(axis=1)).tolist() == [*range(80, 90)]


def test_a_remote_window_has_the_same_bytes(python, tmp_path):
    (tmp_path / "plot.py").write_text(SCRIPT)
    python(f"""
import os, re, subprocess, sys, trapeze
subprocess.run(["{PROGRAMS}/trapeze", "credentials"], check=True)
daemon = subprocess.Popen(["{PROGRAMS}/trapezed", "--headless", "--socket", "display", "--listen",
                           "tls:127.0.0.1:0"], stderr=subprocess.PIPE, text=True)
try:
    address = next(found[0] for line in daemon.stderr if (found := re.search("tls:.*", line)))
    os.environ["TRAPEZE_DISPLAY"] = address
    plot = subprocess.Popen([sys.executable, "plot.py"])
    control = trapeze.Control(address)
    window = control.wait_until(lambda info: info.windows).windows[0].id
    trapeze.write_png(control.screenshot(window), "remote.png")
finally:
    daemon.terminate()
assert plot.wait(30) == 0
""", TRAPEZE_CREDENTIALS=str(tmp_path / "credentials"), **BACK_END)
    remote, saved = (trapeze.read_image(tmp_path / name) for name in ("remote.png", "saved.png"))
    assert (remote.to_numpy()[:300] == saved.to_numpy()).all()


def test_without_a_daemon_show_warns_and_returns(python):
    output = python("import sys; sys.stderr = sys.stdout" + SCRIPT, TRAPEZE_DISPLAY="/nowhere",
                    **BACK_END)
    assert "cannot be shown" in output and "/nowhere" in output and output.endswith("after\n")


def test_the_loop_notices_a_shorter_interval_and_another_threads_drawing(python, trapeze_display):
    assert python("""
import threading
import matplotlib.pyplot as plt
figure = plt.figure(figsize=(1, 1))
plt.show(block=False)
timer = figure.canvas.new_timer(10**9)
timer.single_shot = True
timer.add_callback(threading.Timer(0.05, figure.canvas.draw_idle).start)
timer.start()
timer.interval = 1
figure.canvas.mpl_connect("draw_event", lambda event: figure.canvas.stop_event_loop())
figure.canvas.start_event_loop()
print("drawn")
""", **BACK_END) == "drawn\n"
