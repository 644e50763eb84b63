import subprocess

import pytest
from conftest import PROGRAMS, ROOT
from interpreter import Interpreter

import trapeze

GALLERY = ROOT / "docs/gallery"


@pytest.mark.parametrize("name", sorted(path.name for path in GALLERY.glob("*.trap")))
def test_python_draws_the_bytes_of_the_same_script(name, tmp_path, monkeypatch):
    monkeypatch.chdir(GALLERY)
    subprocess.run([PROGRAMS / "trapeze", "render", name, tmp_path / "script.png"], check=True)
    drawn = Interpreter().run((GALLERY / name).read_text())
    assert (drawn.to_numpy() == trapeze.read_image(tmp_path / "script.png").to_numpy()).all()
