"""The examples of docs/python.md."""

import re
import runpy
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import PROGRAMS, ROOT
from dask.distributed import LocalCluster

import trapeze

SECTIONS = re.split(r"^## (.+)\n", (ROOT / "docs/python.md").read_text(), flags=re.M)[1:]
EXAMPLES = {heading: found[1] for heading, text in zip(SECTIONS[::2], SECTIONS[1::2])
            if (found := re.search(r"```python\n(.*?)```", text, re.S))}
# The C++ guide's test leaves its pictures here.
GUIDE = PROGRAMS.parent / "tests/guide"


def test_no_example_goes_untested():
    assert len(EXAMPLES) == 7


def test_the_first_program_saves_the_guides_disc(python, tmp_path):
    python(EXAMPLES["Drawing to a PNG"])
    assert trapeze.read_image(tmp_path / "disc.png") == trapeze.read_image(GUIDE / "disc.png")


def test_the_first_window_shows_until_it_is_closed(trapeze_display, start):
    program = start(EXAMPLES["A first window"])
    window = trapeze_display.wait_for_window("First")
    pixels = trapeze_display.control.screenshot(window.id).to_numpy()
    assert tuple(pixels[80, 120]) == (0xE8, 0x59, 0x0C, 255)
    trapeze_display.control.close(window.id)
    assert program.wait(30) == 0


@pytest.mark.parametrize("heading", ["Paths", "Strokes", "Gradients"])
def test_a_drawing_has_the_bytes_of_its_twin_in_the_guide(heading):
    names = dict(vars(trapeze))
    exec(EXAMPLES[heading], names)
    surface = trapeze.Surface(trapeze.memory_device(), (240, 160))
    names["draw"](trapeze.Canvas(surface))
    assert surface.read() == trapeze.read_image(GUIDE / f"guide-{heading}.png")


def test_a_dask_cluster_draws_what_one_process_does(tmp_path, monkeypatch):
    icons = sorted(Path("/usr/share/icons/Tango/scalable/places").glob("*.svg"))[:8]
    assert len(icons) == 8
    for icon in icons:
        shutil.copy(icon, tmp_path)
    (tmp_path / "batch.py").write_text(EXAMPLES["Threads and processes"])
    monkeypatch.chdir(tmp_path)
    with LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        monkeypatch.setattr(sys, "argv", ["batch.py", cluster.scheduler_address])
        thumbnail = runpy.run_path("batch.py", run_name="__main__")["thumbnail"]
    for icon in icons:
        saved = trapeze.read_image(icon.with_suffix(".png").name)
        assert saved == thumbnail(icon.read_bytes()) and np.any(saved.to_numpy())


def test_pictures_fail_until_they_are_approved_and_again_once_they_change(pytester):
    example = EXAMPLES["pytest"]
    pytester.makepyfile(example)
    pytester.runpytest_subprocess().stdout.fnmatch_lines("*there is no*disc.png*--trapeze-update*")
    pytester.runpytest_subprocess("--trapeze-update").assert_outcomes(passed=1)
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
    assert sorted(path.name for path in pytester.path.glob("*.png")) == ["disc.png", "screen.png"]

    pytester.makepyfile(example.replace("60))", "60.5))"))
    pytester.runpytest_subprocess().stdout.fnmatch_lines("*pixels differ from*disc.png*")
    assert trapeze.read_image(pytester.path / "disc.diff.png").size == (200, 160)
    pytester.makepyfile(example.replace('"Disc"', '"Disk"').replace("20)]", "1)], timeout=0.1"))
    pytester.runpytest_subprocess().stdout.fnmatch_lines("E*AssertionError*screen*")
