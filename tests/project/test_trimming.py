"""`stp16 bundle --without`: the rest still works, and the core fits the smallest drives."""

import pytest
from test_mip import LIGHT_ONE

from rigs.bundles import refusal, write
from rigs.inside import OPTIONAL
from rigs.micropython import run_wasm

# What is left of each feature without a chip: it loads, and then misses the SDO wire.
DETECTION = """
from stp16 import UnsupportedError
from stp16.detection import Detector
try:
    leds.count_chips()
except UnsupportedError:
    leds[0:2] = [False, False]
"""


USES = {
    "selftest": ["import stp16.selftest", "from stp16 import selftest"],
    "ratings": ["from stp16.parts import find; find('STP16DPS05').current_ma(1000)"],
    "detection": ["leds.detect()", "leds.count_chips()", "from stp16.detection import Detector"],
}


def refusals(names):
    """Code that tries each use of these features twice, and prints the name that each error has."""
    uses = [use for name in names for use in USES[name] * 2]
    return f"""
for use in {uses}:
    try:
        exec(use)
    except ImportError as error:
        print(str(error).split(" was left out of this bundle")[0])
"""


def named(names):
    return [name for name in names for _ in USES[name] * 2]


def blocks(folder, size, for_a_folder):
    paths = [folder, *folder.rglob("*")]
    return sum(
        for_a_folder(list(path.iterdir())) if path.is_dir() else -(-path.stat().st_size // size)
        for path in paths
    )


def fat_folder(children):
    """A block has 16 entries. A child takes one, and one more for each 13 letters of its name."""
    return -(-(2 + sum(1 + -(-len(child.name) // 13) for child in children)) // 16)


@pytest.mark.parametrize(
    ("without", "uses", "size", "for_a_folder", "most"),
    [
        (["selftest"], DETECTION, 512, fat_folder, 88),  # of 94
        (list(OPTIONAL), "", 1536, lambda children: 2, 42 - 2),  # the root takes two
    ],
    ids=["STM32F411", "SAMD21"],
)
def test_the_core_fits_and_lights_an_led(tmp_path, without, uses, size, for_a_folder, most):
    write(tmp_path, "micropython", "--core", "--without", *without)
    assert blocks(tmp_path, size, for_a_folder) <= most
    code = (
        f"{LIGHT_ONE}{uses}{refusals(without)}leds.brightness = 1\nleds[5] = True\n"
        "print([15 - n for n in range(16) if latched[-1][n]])"
    )
    assert run_wasm(code, tmp_path).split() == [*named(without), "[5]"]


@pytest.mark.slow
def test_displays_work_without_any_of_them(tmp_path):
    write(tmp_path, "micropython", "--without", *OPTIONAL)
    code = f"""{LIGHT_ONE}
from stp16 import Matrix, Segments
for display in (Matrix(leds, 4, 4), Segments(leds, 2)):
    if isinstance(display, Matrix):
        display.fill(1)
        display.show()
    else:
        display.print(1)
    print(sum(latched[-1]))
    try:
        display.detect()
    except ImportError as error:
        print(str(error).split()[0])
    display.deinit()
"""
    assert run_wasm(code, tmp_path).split() == ["16", "detection", "2", "detection"]


@pytest.mark.sampled(1)
@pytest.mark.parametrize(
    "typed",
    ["ratings --without selftest", "Selftest ratings", "ratings,selftest", "ratings, selftest"],
)
def test_an_update_removes_what_is_left_out_and_brings_it_back(tmp_path, typed):
    whole = write(tmp_path, "circuitpython", "--core")
    trimmed = write(tmp_path, "circuitpython", "--core", "--without", *typed.split())
    assert not (tmp_path / "stp16/selftest").exists()
    assert {name for name in trimmed if trimmed[name] != whole.get(name)} == {
        "selftest.py",
        "parts/ratings.py",
    }
    assert write(tmp_path, "circuitpython", "--core") == whole


@pytest.mark.parametrize("name", ["fonts", "", "ratings,spi"])
def test_an_unknown_name_gets_the_known_ones(tmp_path, capsys, name):
    line = refusal(capsys, tmp_path, "micropython", "--without", name)
    assert line.endswith("use selftest, ratings, detection")
