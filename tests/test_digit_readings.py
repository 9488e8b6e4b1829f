"""Digits that are given whatever a sensor or a serial line gives: overflow=, and half digits."""

import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rigs.bench import glowing
from stp16 import STP16, Alphanumeric, Matrix, RowPins, Segments, UnsupportedError
from stp16.selftest import selftest
from stp16.sim import Chain, MicroPythonBoard, Panel

NAN = float("nan")
# A 3½-digit meter: the first digit has only the 1 and its point.
METER = [None, 1, 2, None, None, None, None, 7, *range(8, 32)]
either = pytest.mark.parametrize("kind", [Segments, Alphanumeric])


class Bench:
    def __init__(self, digits, kind=Segments, **options):
        self.chain = Chain(4)
        self.leds = STP16(**self.chain.pins(), chips=4, part="STP16DPS05")
        self.display = kind(self.leds, digits, **options)

    def lit(self):
        self.chain.sleep(0.001)
        return self.chain.lit()

    def shows(self, value):
        self.display.print(value)
        return self.lit()


@either
@pytest.mark.parametrize(
    "value",
    [
        -127, 1000, 999.5, -99.5, NAN, float("-inf"), 1e300, Decimal("sNaN"), Fraction(10**400),
        np.float32(NAN), np.int64(1000), pytest.param(10**5000, id="huge"), None, "HELLO",
        b"1000\r\n", b"\xff\x001", "1\udcfc", pytest.param("1" * 10**6, id="long"),
    ],
)  # fmt: skip
def test_what_cannot_be_shown_gives_the_overflow_text(kind, value):
    b = Bench(3, kind, overflow="E-")
    assert b.shows(999) == Bench(3, kind).shows("999")
    assert b.shows(value) == Bench(3, kind).shows(" E-")
    assert b.shows(-99.4) == Bench(3, kind).shows("-99")


@pytest.mark.slow
@either
def test_no_reading_ends_the_program(kind):
    b = Bench(4, kind, overflow="----")
    dashes = b.shows("----")
    strict = Bench(4, kind)

    @settings(max_examples=40)
    @given(st.floats() | st.integers() | st.text(max_size=6) | st.binary(max_size=6))
    def check(value):
        try:
            expected = strict.shows(value)
        except ValueError:
            expected = dashes
        assert b.shows(value) == expected

    check()


@pytest.mark.parametrize(("overflow", "lit"), [("", []), (b"-\n", [14]), ("-:-", [6, 14, 20])])
def test_any_text_can_be_the_overflow(overflow, lit):
    b = Bench(2, overflow=overflow, colon=20)
    b.shows("8:8")
    assert b.shows(100) == b.shows(None) == lit
    b.display.set_digit_raw(0, 1)
    assert b.shows(NAN) == lit


def test_overflow_hides_no_mistake_in_the_program():
    b = Bench(2, overflow="--")
    before = b.shows(42)
    with pytest.raises(TypeError, match="cannot be printed"):
        b.display.print([42])
    assert b.lit() == before
    with Matrix(b.leds, 2, 1, bits=2) as matrix:
        matrix.start()
        with pytest.raises(UnsupportedError):
            b.display.print(100)
    b.leds.deinit()
    with pytest.raises(ValueError, match="deinitialised"):
        b.display.print(100)


@pytest.mark.parametrize(
    ("overflow", "error", "words"),
    [
        ("Error", ValueError, "overflow= .* needs 5 digits and the display has 2"),
        ("é", ValueError, "overflow= .* cannot show 'é'"),
        (True, TypeError, "overflow=True: give a text"),
        (99, TypeError, "overflow=99: give a text"),
    ],
)
@either
def test_a_bad_overflow_is_refused_before_the_rows_are_taken(kind, overflow, error, words):
    chain = Chain()
    panel = Panel(chain, 16, 2, "pins")
    leds = STP16(**chain.pins())
    leds[3] = True
    with pytest.raises(error, match=words):
        kind(leds, 2, rows=RowPins(panel.row_pins()), overflow=overflow)
    chain.sleep(0.001)
    assert chain.lit() == [3]


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (1999, "1999"), (12.345, "12.35"), (1.5, "1.5"), (199.94, "199.9"), (-99, "-99"),
        (7.123, "7.12"), (0.1234, "0.12"), (199.96, "200"), (-1.26, "-1.3"),
        (2000, "OL"), (7111, "OL"), (1999.5, "OL"), (-100, "OL"),
    ],
)  # fmt: skip
def test_a_half_digit_never_shows_a_wrong_number(value, shown):
    assert Bench(4, channels=METER, overflow="OL").shows(value) == Bench(4).shows(shown)


def test_without_overflow_such_a_number_is_refused():
    b = Bench(4, channels=METER)
    before = b.shows(42)
    with pytest.raises(ValueError, match="7000 needs a segment that is not wired"):
        b.display.print(7000)
    assert b.lit() == before


def test_a_number_takes_the_point_that_is_wired():
    channels = [None if n in (7, 23, 31) else n for n in range(32)]
    assert Bench(4, channels=channels).shows(3.14159) == Bench(4).shows("3.14")


def test_a_text_lights_what_is_wired_and_the_free_channels_stay_free():
    b = Bench(4, channels=METER)
    b.leds[0] = True
    assert b.shows("8.8.8.8.") == [0, 1, 2, 7, *range(8, 32)]
    b.display.set_digit_raw(0, 0b1111011)
    assert b.lit() == [0, 1, *range(8, 32)]
    assert repr(b.display).endswith("channels 1-2, 7-31>")
    b.display.deinit()
    assert b.lit() == [0]


def test_unwired_segments_take_no_room_on_the_chain():
    chain = Chain()
    channels = [None, 14, 15, None, None, None, None, *range(14)]
    Segments(STP16(**chain.pins()), 3, order="abcdefg", channels=iter(channels)).print(188)
    chain.sleep(0.001)
    assert chain.lit() == list(range(16))


def test_an_alphanumeric_digit_can_lack_a_segment():
    b = Bench(1, Alphanumeric, channels=[*range(6), None, *range(7, 14), None])
    assert b.shows("+.") == [7, 9, 12]
    b.chain.break_led(6)
    b.chain.break_led(7)
    assert b.display.detect() == [(0, 7)]


def test_detection_and_the_self_test_skip_them(capsys):
    b = Bench(4, channels=METER, colon=40)
    for channel in (0, 3, 2, 8, 40):
        b.chain.break_led(channel)
    b.chain.reset_meter()
    assert b.display.detect() == [(0, 2), (1, 0), (None, 0)]
    assert not any(b.chain.lit_ns()[3:7])
    selftest(b.display)
    assert "(0, 2), (1, 0), (None, 0)" in capsys.readouterr().out


def test_multiplexed_digits_with_a_gap_and_their_engine():
    chain = Chain()
    board = MicroPythonBoard(chain)
    panel = Panel(chain, 8, 2, "pins")
    leds = STP16(**board.pins(), part="STP16DPS05")
    channels = [0, 1, 2, None, 3, 4, 5, 6]
    display = Segments(leds, 2, rows=RowPins(panel.row_pins(board)), channels=channels, colon=7)
    display.print("2.:1")
    assert display.engine is None
    display.start()
    assert display.engine == "timer"
    two, one = [(x, 0) for x in (0, 1, 3, 5, 6, 7)], [(x, 1) for x in (1, 2, 7)]
    assert sorted(glowing(panel.shares(0.05))) == sorted(two + one)
    for place in ((2, 0), (3, 1), (7, 0), (7, 1)):
        panel.break_led(*place)
    assert display.detect() == [(0, 2), (1, 4), (None, 0)]
    display.stop()
    assert display.engine is None


def test_direct_digits_have_no_engine():
    display = Bench(1).display
    display.start()
    assert display.engine is None


@either
@pytest.mark.parametrize(
    ("channels", "error", "words"),
    [
        ([None] * 16, ValueError, "only None"),
        (itertools.repeat(None), ValueError, "only None"),
        ([None, 1], ValueError, "has 2 entries"),
        ([None, "1"], TypeError, "not a channel"),
        (5, TypeError, "not a list"),
        ("01234567", TypeError, "not a list"),
    ],
)
def test_bad_channels(kind, channels, error, words):
    with pytest.raises(error, match=words):
        Bench(1, kind, channels=channels)
