"""Digits, bars, pixels and rows refuse an over-long or endless input without copying it."""

import itertools
import tracemalloc

import pytest

import stp16
from rigs.micropython import run_wasm
from stp16.sim import Chain

pytestmark = pytest.mark.sampled(6)

CALLS = [
    "RowPins(many)",
    "RowDecoder(many)",
    "RowCodes(many, [0, 1])",
    "RowCodes('ab', many)",
    "RowChannels(many)",
    "Bar(leds, channels=many)",
    "Segments(leds, 1, channels=many)",
    "Segments(leds, 1, colon=many)",
    "Segments(leds, 1, glyphs=many)",
    "Segments(leds, 1, glyphs=Table(many))",
    "Alphanumeric(leds, 1, channels=many)",
    "Pixels(leds, channels=many)",
    "Pixels(leds).fill(many)",
    "Pixels(leds)[0] = many",
    "Pixels(leds)[:] = many",
    "Pixels(leds)[:1] = [many]",
]
PRELUDE = """
from stp16 import Alphanumeric, Bar, Pixels, RowChannels, RowCodes, RowDecoder, RowPins, Segments

class Table:
    def __init__(self, many):
        self.items = lambda: (("a", 1) for _ in many)
"""
REFUSALS = (TypeError, ValueError, IndexError)


def as_good_as_endless():
    yield from itertools.repeat(1, 10**5)
    raise AssertionError("it was read to the end")


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("make", [as_good_as_endless, lambda: range(10**6), lambda: [1] * 10**6])
def test_it_is_refused_in_one_short_line_and_little_memory(call, make):
    chain = Chain()
    names = {"leds": stp16.STP16(**chain.pins()), "many": make()}
    names["leds"][15] = True
    exec(PRELUDE, names)
    tracemalloc.start()
    try:
        with pytest.raises(REFUSALS, match=r"^.{10,100}: .{5,100}$"):
            exec(call, names)
        assert tracemalloc.get_traced_memory()[1] < 200_000
    finally:
        tracemalloc.stop()
    chain.sleep(0.001)
    assert chain.lit() == [15]


def test_an_endless_one_is_refused_within_micropythons_heap():
    code = f"""{PRELUDE}
from stp16 import STP16
from stp16.sim import Chain

def endless():
    while True:
        yield 1

leds = STP16(**Chain().pins())
for call in {CALLS!r}:
    for many in (endless(), range(10**8)):
        try:
            exec(call)
        except (TypeError, ValueError, IndexError):
            print("refused")
"""
    assert run_wasm(code) == "refused\n" * 2 * len(CALLS)


def test_a_huge_text_is_refused_by_its_length():
    display = stp16.Segments(stp16.STP16(**Chain().pins()), 2)
    with pytest.raises(ValueError, match=r"^1000000 characters cannot fit: print something short"):
        display.print("1" * 10**6)
