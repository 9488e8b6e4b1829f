"""The README's three programs on the official firmware, changed only as the README says."""

import itertools
import re

import pytest
from project.test_docs import python_blocks

from rigs.boards import ROOT
from rigs.eye import Eye, scrolled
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


def test_the_lamps(pico):
    pico.attach(Chain())
    pico.start(adapted(pico, program("Lamps")))
    for _ in range(600):  # the imports
        if pico.shares(0.01)[0]:
            break
    dim, blinking, fading = zip(*(pico.shares(0.1)[:3] for _ in range(18)))
    assert dim == pytest.approx([0.5**2.2 * max(blinking)] * 18, rel=0.2)
    assert sum(a < 0.4 <= b for a, b in itertools.pairwise(blinking)) >= 4
    assert list(fading) == sorted(fading) and fading[0] < 0.02 and fading[-1] > 0.5
    assert pico.finish() == ""
    assert not any(pico.shares(0.01, cpu=False))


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
