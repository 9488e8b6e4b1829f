"""boards/frozen/manifest.py, run as MicroPython's tools/manifestfile.py runs a manifest."""

from pathlib import Path

import pytest

from rigs.boards import ROOT
from rigs.inside import PACKAGE, board_files

MANIFEST = ROOT / "boards/frozen/manifest.py"


class Options:
    def __init__(self, given):
        vars(self).update(given)

    def defaults(self, **defaults):
        vars(self).update(defaults | vars(self))


@pytest.fixture
def frozen(monkeypatch):
    """The files that include() with these options freezes, by their path in the firmware."""
    monkeypatch.chdir(MANIFEST.parent)

    def frozen(**given):
        files = {}

        def module(path, base_path="."):
            files[path] = Path(base_path, path).resolve(strict=True)

        exec(MANIFEST.read_text("utf-8"), {"options": Options(given), "module": module})
        return files

    return frozen


@pytest.mark.parametrize(("options", "core"), [({}, False), ({"displays": False}, True)])
def test_it_freezes_the_files_of_a_bundle(frozen, options, core):
    names = board_files("micropython", core=core)
    assert frozen(**options) == {f"stp16/{name}": PACKAGE / name for name in names}


def test_a_firmware_that_runs_no_machine_code_can_leave_that_out(frozen):
    everything = frozen()
    native = {name for name, path in everything.items() if b"@micropython." in path.read_bytes()}
    assert native
    assert set(frozen(viper=False)) == set(everything) - native
