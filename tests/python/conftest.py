import os
import subprocess
import sys
from pathlib import Path

import pytest

import trapeze

ROOT = Path(__file__).parents[2]
PROGRAMS = Path(trapeze.__file__).parents[2] / "bin"


@pytest.fixture
def python(tmp_path):
    """Runs a program in an interpreter of its own, and returns what it prints."""
    def run(program, **environment):
        (tmp_path / "program.py").write_text(program)
        done = subprocess.run([sys.executable, "program.py"], cwd=tmp_path, timeout=120, text=True,
                              capture_output=True, env=os.environ | environment)
        assert done.returncode == 0, done.stderr
        return done.stdout
    return run


@pytest.fixture
def start(tmp_path):
    """Starts such a program, which ends with the test."""
    started = []

    def launch(program, **environment):
        started.append(subprocess.Popen(
            [sys.executable, "-u", "-c", program], cwd=tmp_path, env=os.environ | environment,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True))
        return started[-1]
    yield launch
    for process in started:
        process.kill()
        process.communicate()
