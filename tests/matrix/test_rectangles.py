"""fill_rect(), in one bit, in grey and in colour."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rigs.bench import matrix_bench
from rigs.eye import seen
from rigs.inside import resolved
from rigs.micropython import run_wasm
from stp16 import STP16, ColorMatrix, Matrix
from stp16.sim import Chain

KINDS = {
    "mono": (lambda leds: Matrix(leds, 19, 3), [0, 1]),
    "grey": (lambda leds: Matrix(leds, 19, 3, bits=4), [0, 1, 77, True]),
    "colour": (lambda leds: ColorMatrix(leds, 19, 3), [0, True, 0x010203, (250, 0, 9)]),
}
NUMBER = st.integers(-4, 24) | st.sampled_from([-(10**30), 10**30])


def made(kind):
    return KINDS[kind][0](STP16(**Chain(11).pins(), chips=11))


@pytest.mark.parametrize("rows", [None, "pins"])
def test_a_rectangle_lights_after_show(rows):
    b = matrix_bench(rows, width=8, height=4)
    b.matrix.fill_rect(5, -1, 9, 4, True)
    b.matrix.fill_rect(np.uint8(6), np.int8(1), np.uint8(255), np.uint8(1), np.False_)
    assert seen(b) == set()
    b.matrix.show()
    assert seen(b) == {(5, 0), (6, 0), (7, 0), (5, 1), (5, 2), (6, 2), (7, 2)}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@given(x=NUMBER, y=NUMBER.map(lambda n: n // 6), width=NUMBER, height=NUMBER, data=st.data())
def test_it_sets_its_own_pixels_and_no_others(kind, x, y, width, height, data):
    value = data.draw(st.sampled_from(KINDS[kind][1]))
    matrix, by_pixel = made(kind), made(kind)
    matrix.buffer[:] = by_pixel.buffer[:] = b"\x5a" * len(matrix.buffer)
    matrix.fill_rect(x, y, width, height, value)
    for across in range(19):
        for down in range(3):
            if x <= across < x + width and y <= down < y + height:
                by_pixel[across, down] = value
    assert matrix.buffer == by_pixel.buffer


def test_micropython_and_its_framebuf_fill_the_same():
    program = """
from rigs.inside import MonoCanvas
from rigs.inside import ColorCanvas
from rigs.inside import GreyCanvas
from rigs.inside import fill_rect
for kind in (MonoCanvas, GreyCanvas, ColorCanvas):
    canvas = kind(19, 3)
    for each in ((-2, -1, 99, 3, True), (3, 1, 14, 9, 0), (7, 0, 2, 3, 200), (9, 2, -3, 1, 1)):
        fill_rect(canvas, *each)
        print(canvas.buffer.hex())
"""
    assert run_wasm(program) == subprocess.check_output(
        [sys.executable, "-c", resolved(program)], text=True
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ((0.5, 0, 2, 2, True), "give whole numbers x, y"),
        (((0, 0), (2, 2), 2, 2, True), "give whole numbers x, y"),
        ((0, 0, 4 / 2, 2, True), "give whole numbers width, height"),
        ((0, 0, 2, None, True), "give whole numbers width, height"),
        ((0, 0, 2, 2, 0.5), "give .*0 to 255"),
        ((99, 0, 2, 2, "red"), "give .*0 to 255"),
    ],
)
def test_a_mistake_changes_nothing(kind, arguments, remedy):
    matrix = made(kind)
    with pytest.raises(TypeError, match=f"^.*: {remedy}$"):
        matrix.fill_rect(*arguments)
    assert not any(matrix.buffer)
