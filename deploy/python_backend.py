"""Builds the Python package's wheel with CMake, for pip and `python3 -m build` (PEP 517).

It needs no other Python package, so it works with no package index. The wheel carries Trapeze's
libraries and programs in trapeze/_runtime, and uses the system's copies of all other libraries.
"""

import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

Settings = dict[str, str] | None

_RUNTIME = "trapeze/_runtime"
_LAUNCHER = """#!python
import importlib.resources, os, sys
os.execv(importlib.resources.files("trapeze") / "_runtime/bin/{0}", ["{0}", *sys.argv[1:]])
"""


def _name() -> str:
    version = re.search(r"project\(Trapeze VERSION (\S+)", Path("CMakeLists.txt").read_text())
    assert version is not None
    return f"trapeze-{version[1]}"


def _install(build: Path, prefix: Path) -> None:
    options = {
        "TRAPEZE_PYTHON": "ON", "TRAPEZE_IMGUI": "OFF", "TRAPEZE_TESTS": "OFF",
        "TRAPEZE_BENCH": "OFF", "CMAKE_UNITY_BUILD": "ON", "Python_EXECUTABLE": sys.executable,
        "TRAPEZE_PYTHON_FOLDER": ".", "CMAKE_INSTALL_BINDIR": f"{_RUNTIME}/bin",
        "CMAKE_INSTALL_LIBDIR": f"{_RUNTIME}/lib",
    }
    definitions = [f"-D{name}:STRING={value}" for name, value in options.items()]
    for arguments in (["-S", ".", "-B", str(build), "--log-level=WARNING", *definitions],
                      ["--build", str(build), "--parallel", str(len(os.sched_getaffinity(0)))],
                      ["--install", str(build), "--strip", "--prefix", str(prefix)]):
        subprocess.run(["cmake", *arguments], check=True)


def _contents(prefix: Path, tag: str) -> Iterator[tuple[str, bytes]]:
    for path in sorted([*prefix.glob("trapeze/**/*"), *prefix.glob("*.dist-info/*")]):
        # A wheel has no links, so each library goes in once, under its soname.
        is_spare = re.search(r"/lib/(cmake/|pkgconfig/|lib[^/]*\.so(\.\d+\..*)?$)", str(path))
        if path.is_file() and not is_spare:
            yield str(path.relative_to(prefix)), path.read_bytes()
    for program in "trapeze", "trapezed":
        yield f"{_name()}.data/scripts/{program}", _LAUNCHER.format(program).encode()
    yield (f"{_name()}.dist-info/WHEEL",
           f"Wheel-Version: 1.0\nGenerator: trapeze\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: str | None = None) -> str:
    """The setting `build-dir` names a folder that keeps the build for the next time."""
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{sysconfig.get_platform().replace('-', '_')}"
    file = f"{_name()}-{tag}.whl"
    with tempfile.TemporaryDirectory() as scratch:
        prefix = Path(scratch, "prefix")
        _install(Path((config_settings or {}).get("build-dir", Path(scratch, "build"))), prefix)
        contents = list(_contents(prefix, tag))

    record = f"{_name()}.dist-info/RECORD"
    lines = []
    with zipfile.ZipFile(Path(wheel_directory, file), "w") as wheel:
        for name, data in contents:
            entry = zipfile.ZipInfo(name)
            is_program = re.search("/(bin|scripts)/", name)
            entry.external_attr = (0o100755 if is_program else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
            lines.append(f"{name},sha256={digest},{len(data)}\n")
        wheel.writestr(record, "".join([*lines, f"{record},,\n"]))
    return file


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    file = f"{_name()}.tar.gz"
    tracked = subprocess.run(["git", "ls-files", "-z"], check=True, capture_output=True, text=True)
    metadata = Path("clientlib/python/METADATA.in").read_text()
    with (tarfile.open(Path(sdist_directory, file), "w:gz") as archive,
          tempfile.NamedTemporaryFile("w") as info):
        for name in filter(None, tracked.stdout.split("\0")):
            archive.add(name, f"{_name()}/{name}")
        info.write(metadata.replace("@PROJECT_VERSION@", _name().removeprefix("trapeze-")))
        info.flush()
        archive.add(info.name, f"{_name()}/PKG-INFO")
    return file
