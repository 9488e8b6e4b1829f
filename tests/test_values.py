"""Values as people have them: sums with rounding noise, and text from a socket or a file."""

import numpy as np
import pytest

from rigs.bench import bench
from stp16 import STP16, Bar, ColorMatrix, Lamps, Matrix, Pixels, RowPins, Segments

TARGETS = ["leds.brightness", "bar.level", "lamp.value"]


def dimmable(target):
    b = bench(chips=1)
    b.leds[0] = "brightness" in target
    b.bar = Bar(b.leds, channels=[0])
    b.lamp = Lamps(b.leds, channels=[0], bits=1)[0] if "lamp" in target else None
    return b


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("kind", [float, np.float64, np.float32])
@pytest.mark.parametrize("steps", [10, 20, 100, 255])
def test_steps_that_add_up_to_an_end_reach_it(target, kind, steps):
    b = dimmable(target)
    value = kind(0)
    for _ in range(steps):
        value += kind(1 / steps)
    exec(target + " = value", vars(b) | {"value": value})
    assert (b.share(0), eval(target, vars(b).copy())) == (1, 1)
    value = kind(1)
    for _ in range(steps):
        value -= kind(1 / steps)
    exec(target + " = value", vars(b) | {"value": value})
    assert (b.lit(), eval(target, vars(b).copy())) == ([], 0)


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("value", [1.000001, -0.000001, 1.05])
def test_what_is_really_out_of_range_is_still_refused(target, value):
    with pytest.raises(ValueError, match=r"from 0\.0 to 1\.0"):
        exec(f"{target} = {value}", vars(dimmable(target)).copy())


def test_a_colour_with_rounding_noise():
    b = bench(chips=1)
    Pixels(b.leds)[0] = (255 * (0.1 + 0.2) / 0.3, 255 * (0.3 - 0.1 - 0.2), 0)
    assert b.lit() == [0]


@pytest.mark.parametrize("text", ["off", "0", "", b"0", bytearray(b"\0"), np.str_("0")], ids=repr)
@pytest.mark.parametrize(
    "code",
    [
        "leds[3] = text",
        "leds[2:4] = [1, text]",
        "leds.fill(text)",
        "STP16(**pins, auto_write=text)",
        "RowPins([board.pin(8)], active_high=text)",
        "Bar(leds, reverse=text)",
        "Pixels(leds, auto_write=text)",
        "Matrix(leds, 2, 2, flip_x=text)",
        "Matrix(leds, 2, 2, flip_y=text)",
        "ColorMatrix(leds, 2, 2, serpentine=text)",
    ],
)
def test_text_is_never_a_truth_value(code, text):
    b = bench(chips=1)
    classes = {kind.__name__: kind for kind in (STP16, Bar, ColorMatrix, Matrix, Pixels, RowPins)}
    writes = b.count_writes()
    with pytest.raises(TypeError, match="is text: convert it"):
        exec(code, vars(b) | classes | {"text": text})
    assert (writes, any(b.leds)) == ([], False)


def test_numbers_and_the_items_of_bytes_are():
    b = bench(chips=1)
    b.leds[0:3] = b"\1\0\7"
    b.leds[3:8] = [0.5, None, np.True_, np.uint8(0), 2]
    assert b.lit() == [0, 2, 3, 5, 7]


@pytest.mark.parametrize(("order", "lit"), [("little", [0, 15]), ("big", [7, 8])])
def test_bytes_as_a_frame_get_a_remedy_that_works(order, lit):
    b = bench(chips=1)
    with pytest.raises(TypeError, match=r'int\.from_bytes\(data, "little"\) if the first .* "big"'):
        b.leds.write(b"\x01\x80")
    b.leds.write(int.from_bytes(b"\x01\x80", order))
    assert b.lit() == lit


@pytest.mark.parametrize("text", [b"+1.7\r\n", "+1.7"])
def test_a_plus_sign_before_a_reading_is_dropped(text):
    b = bench(chips=2)
    Segments(b.leds, 2, overflow="--").print(text)
    assert b.lit() == [1, 2, 7, 8, 9, 10]
