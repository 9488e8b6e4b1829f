"""The core, trimmed as docs/install.md says, still works and fits the smallest drives."""

import re
import shutil

import pytest
from test_mip import LIGHT_ONE

from rigs.boards import ROOT
from rigs.micropython import run_wasm
from stp16.host.cli import main

# What is left of each feature without a chip: it loads, and then misses the SDO wire.
DETECTION = """
from stp16 import UnsupportedError
from stp16.detection import Detector
try:
    leds.count_chips()
except UnsupportedError:
    leds[0:2] = [False, False]
"""


def trimmed(folder, rows):
    page = (ROOT / "docs/install.md").read_text("utf-8")
    table = re.findall(r"^\|.*\| (`.*`) \|$", page.partition("### Trimming")[2], re.M)
    assert main(["bundle", "micropython", str(folder), "--core"]) == 0
    for row in rows:
        for name in re.findall(r"`(.*?)`", table[row]):
            path = folder / "stp16" / name
            shutil.rmtree(path) if name.endswith("/") else path.unlink()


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
    ("rows", "uses", "size", "for_a_folder", "free"),
    [
        ([0], DETECTION, 512, fat_folder, 94 - 10),  # its factory files take ten
        ([0, 1, 3], "", 1536, lambda children: 2, 42 - 2),  # and here the root takes two
    ],
    ids=["STM32F411", "SAMD21"],
)
def test_it_fits_and_lights_an_led(tmp_path, rows, uses, size, for_a_folder, free):
    trimmed(tmp_path, rows)
    assert blocks(tmp_path, size, for_a_folder) <= free
    code = (
        f"{LIGHT_ONE}{uses}leds.brightness = 1\nleds[5] = True\n"
        "print([15 - n for n in range(16) if latched[-1][n]])"
    )
    assert run_wasm(code, tmp_path) == "[5]\n"
