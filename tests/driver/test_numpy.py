"""NumPy's numbers, bools and arrays do what Python's do."""

import numpy as np
import pytest

from rigs.bench import Bench, bench

KINDS = [np.uint8, np.int8, np.uint16, np.int64, np.uint64]


@pytest.mark.parametrize("kind", KINDS)
def test_as_arguments_and_channels(kind):
    b = Bench(chips=20)
    leds = b.connect(chips=kind(20), baudrate=np.int32(4_000_000), auto_write=np.True_)
    leds[kind(127)] = np.True_
    leds[np.int8(-1)] = kind(1)
    leds[kind(8) : kind(11)] = np.array([1, 0, 1], kind)
    assert b.lit() == [8, 10, 127, 319]
    assert (leds[kind(127)], leds[kind(8) : kind(10)], len(leds)) == (True, [True, False], 320)
    b.chain.break_led(120)
    assert leds.detect(np.arange(100, 127, dtype=kind), at_once=kind(100)) == [120]
    assert type(leds.detect(np.array([120], kind))[0]) is int


@pytest.mark.parametrize("kind", KINDS)
def test_as_a_frame(kind):
    b = bench(chips=5)
    b.leds.write(kind(0x41))
    assert b.lit() == [0, 6]
    for frame in (np.array([1, 0, 0, 0, 64], kind), [kind(1), 0, 0, 0, kind(64)]):
        b.leds.write(0)
        b.leds.write(frame)
        assert b.lit() == [0, 70]


def test_as_truth_values_and_a_brightness():
    b = bench()
    b.leds.fill(np.True_)
    b.leds[:] = np.arange(32) == 9
    for brightness in (np.float32(0.25), np.uint8(1), np.array(0.5), np.False_):
        b.leds.brightness = brightness
        assert type(b.leds.brightness) is float
        assert b.share(9) == pytest.approx(float(brightness), abs=0.001)


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("leds.write(np.int8(-1))", ValueError),
        ("leds.write(np.array([1, -1]))", ValueError),
        ("leds.write(np.array([1.0, 2.0]))", TypeError),
        ("leds.write([1, 2.0])", TypeError),
        ("leds.write(np.zeros((2, 2), int))", TypeError),
        ("leds.write(range(10**12))", ValueError),
        ("leds[np.float64(1)] = True", TypeError),
        ("leds[np.array([1, 2])] = True", TypeError),
        ("leds.detect(np.ones(32, bool))", TypeError),
        ("leds.brightness = np.array([0.1, 0.2])", TypeError),
    ],
)
def test_what_is_no_whole_number_is_refused(code, error):
    b = bench()
    b.leds[3] = True
    with pytest.raises(error, match=r": (give|use) "):
        exec(code, {"leds": b.leds, "np": np})
    b.leds.show()
    assert b.lit() == [3]
