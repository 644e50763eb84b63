"""Fixtures for screenshot tests. pytest finds them by itself once the package is installed."""

import os
import shutil
import subprocess
import sysconfig
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import trapeze

from ._values import Box


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--trapeze-update", action="store_true",
                     help="approve the pictures that trapeze_expect is given")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "trapeze_display(*options): options of `trapeze with` for the private display")


def _command() -> str:
    """The `trapeze` of this wheel or this build, or else the system's."""
    package = Path(__file__).parent
    folders = [str(package / "_runtime/bin"), str(package / "../../bin"),
               sysconfig.get_path("scripts"), *os.get_exec_path()]
    if (command := shutil.which("trapeze", path=os.pathsep.join(folders))) is None:
        pytest.fail("a private display needs the command `trapeze`, which is not installed")
    return command


@dataclass(frozen=True)
class PrivateDisplay:
    """A headless daemon that one test has to itself."""

    address: str
    control: trapeze.Control

    def wait_for_window(self, title: str, timeout: float = 30) -> trapeze.WindowInfo:
        """The topmost window with that title, once there is one."""
        def matching(info: trapeze.DisplayInfo) -> list[trapeze.WindowInfo]:
            return [window for window in info.windows if window.title == title]

        if (info := self.control.wait_until(matching, timeout)) is None:
            raise trapeze.TimedOutError(f"no window has the title {title!r} after {timeout} s")
        return matching(info)[-1]


@pytest.fixture
def trapeze_display(request: pytest.FixtureRequest,
                    monkeypatch: pytest.MonkeyPatch) -> Iterator[PrivateDisplay]:
    """A private display, which TRAPEZE_DISPLAY names for the test and what it starts."""
    marker = request.node.get_closest_marker("trapeze_display")
    # The display lasts until `cat` reads the end of its input, so it cannot outlive pytest.
    report = 'printf "%s\\n" "$TRAPEZE_DISPLAY" "$FONTCONFIG_FILE"; exec cat'
    command = [_command(), "with", *(marker.args if marker else ()), "--", "sh", "-c", report]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as daemon:
        assert daemon.stdout is not None
        address, fonts = (daemon.stdout.readline().rstrip("\n") for _ in range(2))
        if not address:
            pytest.fail("the private display did not start; its standard error says why")
        monkeypatch.setenv("TRAPEZE_DISPLAY", address)
        if fonts:
            monkeypatch.setenv("FONTCONFIG_FILE", fonts)
        yield PrivateDisplay(address, trapeze.Control(address))


@dataclass(frozen=True)
class Expect:
    """Compares a picture with an approved PNG file, whose path starts at the test's folder."""

    folder: Path
    update: bool

    def __call__(self, picture: trapeze.Surface | trapeze.Image | PrivateDisplay,
                 approved: str | os.PathLike[str], *, window: int = 0,
                 ignored: Sequence[Box] = (), timeout: float = 30) -> None:
        """A display has until the timeout to show it, on its screen or in that window."""
        __tracebackhide__ = True
        path = self.folder / approved
        if self.update:
            path.parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(picture, PrivateDisplay):
            image = picture.read() if isinstance(picture, trapeze.Surface) else picture
            return self._compare(image, path, ignored)
        try:
            picture.control.expect(path, window=window, ignored=ignored, timeout=timeout,
                                   update=self.update)
        except (trapeze.TimedOutError, trapeze.FileError) as error:
            raise AssertionError(str(error)) from None

    def _compare(self, image: trapeze.Image, path: Path, ignored: Sequence[Box]) -> None:
        __tracebackhide__ = True
        actual_path, diff_path = path.with_suffix(".actual.png"), path.with_suffix(".diff.png")
        actual_path.unlink(missing_ok=True)
        diff_path.unlink(missing_ok=True)
        differences = None
        if not path.exists():
            fault = f"there is no {path}; --trapeze-update approves the picture"
        elif (approved := trapeze.read_image(path)).size != image.size:
            fault = f"the picture's size is {image.size}, and that of {path} is {approved.size}"
        else:
            differences = (image.to_numpy() != approved.to_numpy()).any(axis=2)
            for left, top, right, bottom in np.maximum(np.reshape(ignored, (-1, 4)), 0):
                differences[top:bottom, left:right] = False
            if not differences.any():
                return
            fault = f"{differences.sum()} pixels differ from {path}"

        if self.update:
            return trapeze.write_png(image, path)
        path.parent.mkdir(parents=True, exist_ok=True)
        trapeze.write_png(image, actual_path)
        if differences is not None:
            trapeze.write_png(trapeze.Image(differences), diff_path)
        raise AssertionError(f"{fault}; see {actual_path}")


@pytest.fixture
def trapeze_expect(request: pytest.FixtureRequest) -> Expect:
    """Fails unless a picture is as approved. With --trapeze-update it approves it instead."""
    return Expect(request.path.parent, request.config.getoption("--trapeze-update"))
