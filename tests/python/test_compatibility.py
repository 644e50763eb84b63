from conftest import ROOT
from public_names import public_names


def test_all_that_a_release_made_public_still_is():
    pins = list(ROOT.glob("tests/compatibility/*/python.txt"))
    assert pins
    for pin in pins:
        assert set(pin.read_text().splitlines()) <= public_names()
