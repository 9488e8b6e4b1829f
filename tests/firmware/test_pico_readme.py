"""The README's three programs on the official firmware, changed only as the README says."""

import re

import pytest
from project.test_docs import python_blocks

from rigs.boards import ROOT
from rigs.eye import Eye, drawn, scrolled
from rigs.pico_heap import GP
from stp16.sim import Chain, Panel

pytestmark = pytest.mark.firmware


def program(having):
    (source,) = (each for _, each in python_blocks(ROOT / "README.md") if having in each)
    return source


@pytest.fixture(autouse=True)
def fresh(pico):
    pico.attach(None)
    pico.reset()
    yield
    pico.attach(None)
    pico.reset()


def adapted(pico, source):
    if pico.family == "circuitpython":
        source = source.replace("from machine import Pin\n", GP[pico.family])
        source = re.sub(r"\bPin\(", "gp(", source)
    return source


def watch(pico, source, columns):
    chain = Chain(2)
    panel = Panel(chain, columns, 8, "pins", active_high=False)
    eye = Eye(chain, panel)
    pico.attach(chain, panel)
    assert pico.run(adapted(pico, source)) == ""
    assert not any(map(any, pico.shares(0.01, cpu=False)))
    return eye


def test_the_sign(pico):
    assert watch(pico, program("ticker"), 32).pictures() == scrolled("Grüße, 21°C", 32)


def test_the_rgb_panel(pico):
    """On a mono panel, column 3x + n is colour n of pixel x."""
    shares = [shares for _, shares in watch(pico, program("ColorMatrix"), 24).exposures if shares][
        1
    ]
    letter = drawn("A", 0, 8)
    assert set(shares) == {(3 * x + colour, y) for x, y in letter for colour in (0, 1)}
    assert all(shares[3 * x, y] > 2 * shares[3 * x + 1, y] for x, y in letter)


def test_the_driver_alone(pico):
    chain = Chain(1, "STP16DPS05")
    chain.break_led(2, "open")
    pico.attach(chain)
    pico.start(adapted(pico, program("detect(")))
    for _ in range(300):  # the imports
        if any(pico.shares(0.01)):
            break
    assert pico.shares(0.2) == pytest.approx([1] + [0] * 15, abs=0.01)
    pico.sleep(1.4)  # into the second pause
    assert pico.shares(0.2) == pytest.approx([0.25] + [0] * 15, abs=0.01)
    assert pico.finish() == "[2]\n"
    assert not any(pico.shares(0.01, cpu=False))
