"""Pixels and their values, on each kind of canvas."""

import numpy as np
import pytest
from PIL import Image

from rigs.bench import matrix_bench
from rigs.eye import pixels, seen
from rigs.inside import ColorCanvas, GreyCanvas, MonoCanvas, draw

each_kind = pytest.mark.parametrize("kind", [MonoCanvas, GreyCanvas, ColorCanvas])
each_depth = pytest.mark.parametrize("bits", [1, 4])
WHOLE = [np.uint8, np.int8, np.uint16, np.int64, np.uint64]


@each_depth
def test_drawing_waits_for_show_and_is_clipped(bits):
    b = matrix_bench(None, width=5, height=3, bits=bits)
    for place in [(-1, 0), (0, -1), (5, 0), (0, 3), (1 << 70, 0), (4, 2), [1, 1]]:
        b.matrix[place] = True
    b.matrix[1, 1] = False
    assert seen(b) == set()
    b.matrix.show()
    assert seen(b) == {(4, 2)}
    full = 1 if bits == 1 else 255
    assert [b.matrix[place] for place in [(4, 2), (3, 2), (5, 0), (-1, 2)]] == [full, 0, 0, 0]


@each_depth
@pytest.mark.parametrize("whole", WHOLE)
def test_numpy_coordinates_do_not_wrap(whole, bits):
    b = matrix_bench("pins", width=40, height=8, bits=bits)
    b.matrix[whole(3), whole(7)] = np.True_
    b.matrix[np.array([39, 7], whole)] = whole(127)
    b.matrix[5, 7] = 255
    b.matrix[whole(5), np.uint8(7)] = whole(0)
    b.matrix[whole(100), whole(7)] = 255
    b.matrix.show()
    assert seen(b) == {(3, 7), (39, 7)}
    assert b.matrix[whole(3), whole(7)] == (1 if bits == 1 else 255)


@each_kind
@pytest.mark.parametrize("whole", WHOLE)
def test_numpy_coordinates_of_text(kind, whole):
    plain, numpy = kind(300, 130), kind(300, 130)
    width = numpy.text("Wide " * 8, whole(120), whole(124), np.True_, None)
    assert (width, type(width)) == (plain.text("Wide " * 8, 120, 124, True, None), int)
    assert numpy.buffer == plain.buffer != bytes(len(plain.buffer))


@pytest.mark.parametrize(
    ("kind", "value", "stored"),
    [
        *[(MonoCanvas, value, 1) for value in (1, True, np.True_, 256, -1, np.uint8(128))],
        *[(GreyCanvas, value, 255) for value in (True, np.True_, 255, np.uint8(255))],
        *[(GreyCanvas, value, 1) for value in (1, np.int8(1))],
        *[(kind, v, 0) for kind in (MonoCanvas, GreyCanvas) for v in (0, False, np.False_)],
        *[(ColorCanvas, value, (255, 255, 255)) for value in (True, np.True_)],
        *[(ColorCanvas, value, (0, 0, 0)) for value in (0, False, np.False_)],
        (ColorCanvas, 1, (0, 0, 1)),
        *[
            (ColorCanvas, value, (250, 2, 3))
            for value in (0xFA0203, np.int32(0xFA0203), (250, 2, 3), np.array([250, 2, 3], "u1"))
        ],
    ],
)
def test_a_value_means_the_same_everywhere(kind, value, stored):
    for paint in (
        lambda canvas: canvas.set((0, 1), value),
        lambda canvas: canvas.fill(value),
        lambda canvas: canvas.text("|", 0, 0, value, None),
    ):
        canvas = kind(3, 2)
        canvas.buffer[:] = b"\x55" * len(canvas.buffer)
        paint(canvas)
        assert repr(canvas.get((0, 1))) == repr(stored)


@each_depth
@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("matrix[1]", "whole numbers x, y"),
        ("matrix[1] = 1", "whole numbers x, y"),
        ("matrix[1, 1, 1] = 1", "whole numbers x, y"),
        ("matrix[1.5, 0] = 1", "whole numbers x, y"),
        ("matrix[99.0, 0] = 0", "whole numbers x, y"),
        ("matrix[0, np.float32(1)] = 1", "whole numbers x, y"),
        ("matrix[:, 0] = 1", "whole numbers x, y"),
        ("matrix[1, 1] = 1.0", "0 to 255"),
        ("matrix[9, 9] = None", "0 to 255"),
        ("matrix[1, 1] = (255, 0, 0)", "0 to 255"),
        ("matrix[1, 1] = np.array([1, 2])", "0 to 255"),
        ("matrix.fill(0.5)", "0 to 255"),
        ("matrix.text('a', 0.5)", "whole numbers"),
        ("matrix.text('a', value='1')", "0 to 255"),
    ],
)
def test_what_is_no_whole_number_is_refused(bits, code, message):
    matrix = matrix_bench(None, width=2, height=2, bits=bits).matrix
    with pytest.raises(TypeError, match=message) as caught:
        exec(code, {"matrix": matrix, "np": np})
    assert caught.value.__suppress_context__ or not caught.value.__context__
    assert not any(matrix.buffer)


@pytest.mark.parametrize("value", [256, -1, np.int16(300), np.int8(-1)])
def test_a_grey_out_of_range_is_refused(value):
    matrix = matrix_bench(None, width=2, height=2, bits=4).matrix
    with pytest.raises(ValueError, match="use 0 to 255"):
        matrix[1, 1] = value
    assert not any(matrix.buffer)


@pytest.mark.parametrize(
    ("value", "error"),
    [(1 << 24, ValueError), ((1, 2), ValueError), ((1, 2, 256), ValueError), ("red", TypeError)],
)
def test_a_bad_colour_is_refused(value, error):
    canvas = ColorCanvas(2, 2)
    with pytest.raises(error, match="0xRRGGBB"):
        canvas.set((1, 1), value)
    with pytest.raises(error, match="0xRRGGBB"):
        canvas.text("#", 0, 0, value, None)
    assert not any(canvas.buffer)


@pytest.mark.parametrize(
    ("kind", "mode"), [(MonoCanvas, "1"), (GreyCanvas, "L"), (ColorCanvas, "RGB")]
)
def test_the_buffer_is_pillows_and_never_rebound(kind, mode):
    canvas = kind(10, 2)
    buffer = canvas.buffer
    canvas.fill(True)
    draw(canvas, Image.new("1", (10, 2)))
    img = Image.new(mode, (10, 2))
    for place in [(0, 0), (9, 0), (7, 1), (8, 1)]:
        img.putpixel(place, (255, 0, 9) if mode == "RGB" else 255)
    buffer[:] = img.tobytes()
    assert pixels(canvas) == {(0, 0), (9, 0), (7, 1), (8, 1)}
    assert canvas.get((9, 0)) == {"1": 1, "L": 255, "RGB": (255, 0, 9)}[mode]
