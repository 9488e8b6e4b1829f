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


def watch(pico, source, columns):
    chain = Chain(2)
    panel = Panel(chain, columns, 8, "pins", active_high=False)
    eye = Eye(chain, panel)
    pico.attach(chain, panel)
    if pico.family == "circuitpython":
        source = source.replace("from machine import Pin\n", GP[pico.family])
        source = re.sub(r"\bPin\(", "gp(", source)
    assert pico.run(source) == ""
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


def test_the_fault_check(pico):
    chain = Chain(2, "STP16DPS05")
    chain.break_led(20, "open")
    pico.attach(chain)
    source = re.sub(r"(?m)^(from stp16\.sim|chain)\b.*", "", program("detect()"))
    pins = "clk=gp(2), sdi=gp(3), sdo=gp(4), le=gp(5), oe=gp(6)"
    assert pico.run(GP[pico.family] + source.replace("**chain.pins()", pins)) == "[20]\n"
    shares = pico.shares(0.1, cpu=False)
    pico.run("leds.deinit()")
    assert shares == pytest.approx([0.25 * (channel == 3) for channel in range(32)], abs=0.01)
