from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stp16 import STP16, UnsupportedError
from stp16.matrix import ColorMatrix, Matrix
from stp16.pixels import Pixels
from stp16.rows import RowPins
from stp16.sim import Chain, Panel


def make(*arguments, **options):
    chain = Chain()
    leds = STP16(**chain.pins())
    return chain, leds, Pixels(leds, *arguments, **options)


def lit(chain):
    chain.sleep(0.001)
    return chain.lit()


@pytest.mark.parametrize("order", ["".join(each) for each in permutations("RGB")] + ["brg"])
def test_every_order(order):
    chain, _, pixels = make(order)
    for name, color in zip("RGB", (0xFF0000, (0, 255, 0), [0, 0, 255.0])):
        pixels[1] = color
        assert lit(chain) == [3 + order.upper().index(name)]


def test_it_is_indexed_like_a_list_and_reads_back_what_was_set():
    chain, leds, pixels = make()
    leds[15] = True
    assert len(pixels) == pixels.n == 5
    pixels.fill(0x010203)
    pixels[-1] = 0x7F8000
    pixels[2::-2] = (color for color in (0xFF0000, 0x0000FF))
    assert list(pixels) == [(0, 0, 255), (1, 2, 3), (255, 0, 0), (1, 2, 3), (127, 128, 0)]
    assert pixels[3:] == [(1, 2, 3), pixels[-1]]
    assert lit(chain) == [2, 6, 13, 15]


def test_threshold_and_channels():
    chain, _, pixels = make("GRB", channels=[15, 4, 9], threshold=1)
    pixels.fill((1, 0, 10))
    assert (len(pixels), lit(chain)) == (1, [4, 9])


def test_colours_wait_for_show_while_other_channels_do_not():
    chain, leds, pixels = make(auto_write=False)
    pixels[0] = 0xFF0000
    leds[15] = True
    assert lit(chain) == [15]
    pixels.show()
    assert lit(chain) == [0, 15]


def test_auto_write_starts_as_the_drivers():
    chain = Chain()
    Pixels(STP16(**chain.pins(), auto_write=False)).fill(0xFFFFFF)
    assert lit(chain) == []


def test_brightness_dims_and_puts_nothing_out():
    chain, _, pixels = make()
    pixels[0] = 0xFF0000
    pixels.brightness = 0.25
    chain.sleep(0.01)
    assert chain.shares(0.1)[:2] == pytest.approx([0.25, 0], abs=0.01)
    assert (pixels.brightness, pixels[0]) == (0.25, (255, 0, 0))


@pytest.mark.parametrize(
    ("color", "kind"),
    [(c, ValueError) for c in (-1, 1 << 24, (256, 0, 0), (0, -1, 0), (1, 2), (1, 2, 3, 4))]
    + [((0, 0, float("nan")), ValueError)]
    + [(c, TypeError) for c in ("red", None, 0.5, True, (0, 0, "1"))],
)
def test_a_bad_colour_changes_nothing(color, kind):
    chain, _, pixels = make()
    pixels[0] = 0x00FF00
    with pytest.raises(kind, match="0xRRGGBB"):
        pixels[:3] = [0xFF0000, 0xFF0000, color]
    with pytest.raises(kind, match="0xRRGGBB"):
        pixels.fill(color)
    pixels.show()
    assert (lit(chain), pixels[:2]) == ([1], [(0, 255, 0), (0, 0, 0)])


@pytest.mark.parametrize(
    ("index", "value", "kind", "words"),
    [
        (5, 0xFFFFFF, IndexError, "0 to 4"),
        (-6, 0xFFFFFF, IndexError, "0 to 4"),
        (1.0, 0xFFFFFF, TypeError, "whole number"),
        (slice(2), [0xFFFFFF], ValueError, "2 colours"),
        (slice(2), 0xFFFFFF, TypeError, "fill"),
    ],
)
def test_a_bad_index_changes_nothing(index, value, kind, words):
    chain, _, pixels = make()
    with pytest.raises(kind, match=words):
        pixels[index] = value
    pixels.show()
    assert lit(chain) == []


@pytest.mark.parametrize(
    "options",
    [
        {"order": "RGBW"},
        {"order": "RRB"},
        {"channels": range(4)},
        {"channels": []},
        {"threshold": 0},
    ],
)
def test_bad_options(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        make(**options)


def test_after_deinit():
    _, leds, pixels = make()
    leds.deinit()
    with pytest.raises(ValueError, match="deinitialised"):
        pixels.fill(0xFFFFFF)
    assert pixels[0] == (0, 0, 0)


def test_full_colour_over_a_multiplexed_matrix():
    chain = Chain()
    panel = Panel(chain, 7, 2, "pins")
    matrix = Matrix(STP16(**chain.pins()), 7, 2, rows=RowPins(panel.row_pins()), bits=4, gamma=1)
    pixels = Pixels(matrix, "BGR")
    assert len(pixels) == 4  # the seventh column is spare
    pixels[2] = (255, 85, 170)
    matrix.refresh()
    top, bottom = panel.lit_ns()
    assert not any(top)
    assert [ns / bottom[2] for ns in bottom] == pytest.approx([2 / 3, 1 / 3, 1, 0, 0, 0, 0], 0.02)


def test_over_a_one_bit_matrix_with_a_row_for_each_colour():
    chain = Chain()
    pixels = Pixels(Matrix(STP16(**chain.pins()), 2, 3), channels=[0, 2, 4, 1, 3, 5])
    pixels[:] = [(200, 100, 0), (0, 200, 200)]
    assert lit(chain) == [0, 3, 5]


@given(
    st.permutations(range(16)),
    st.lists(st.integers(0, 255), min_size=12, max_size=12),
    st.integers(0, 0xFFFF),
)
def test_one_pixel_shows_the_whole_strip_over_whatever_the_frame_held(channels, levels, before):
    chain, leds, pixels = make(channels=channels[:12], auto_write=False)
    pixels.fill(0xFFFFFF)
    pixels[:3] = [levels[0:3], levels[3:6], levels[6:9]]
    leds.write(before)
    pixels.auto_write = True
    pixels[3] = levels[9:]
    own = [channel for channel, level in zip(channels, levels) if level >= 128]
    assert lit(chain) == sorted(own + [c for c in channels[12:] if before >> c & 1])


@pytest.mark.parametrize("bits", [1, 3])
def test_the_rest_of_a_matrix_stays(bits):
    chain = Chain(2)
    matrix = Matrix(STP16(**chain.pins(), chips=2), 10, 3, bits=bits)
    pixels = Pixels(matrix)
    matrix.fill(255)
    pixels[-1] = 0x00FF00
    matrix.refresh()
    chain.sleep(0.001)
    assert [channel for channel, ns in enumerate(chain.lit_ns()) if ns] == [9, 19, 27, 29]
    matrix.deinit()
    with pytest.raises(ValueError, match="deinitialised"):
        pixels[-1] = 0
    assert pixels[-1] == (0, 255, 0)


def test_a_running_matrix_keeps_the_chain():
    chain, leds, pixels = make()
    with Matrix(leds, 2, 1, bits=2) as matrix:
        matrix.start()
        with pytest.raises(UnsupportedError):
            pixels[0] = 0xFFFFFF
    pixels.show()
    assert lit(chain) == []


def test_numpy():
    chain = Chain(19)
    leds = STP16(**chain.pins(), chips=19)
    pixels = Pixels(leds, channels=np.arange(300), threshold=np.uint8(200), auto_write=np.True_)
    pixels[np.uint8(99)] = np.uint32(0xC8C7FF)  # 3 * 99 overflows a uint8
    pixels[: np.int64(2)] = np.array([[255, 0, 0], [0, 255, 0]], np.uint8)
    pixels[2:4] = np.array([0x0000FF, 0])
    assert lit(chain) == [0, 4, 8, 297, 299]
    assert repr(pixels[np.int8(-1)]) == "(200, 199, 255)"


@pytest.mark.parametrize("leds", [None, [0] * 16, Chain()])
def test_what_is_no_driver(leds):
    with pytest.raises(TypeError, match="pass an STP16"):
        Pixels(leds)


def test_repr():
    _, leds, pixels = make("grb")
    assert repr(pixels) == "<Pixels 5 x GRB, channels 0-14>"
    assert repr(Pixels(Matrix(leds, 4, 2))) == "<Pixels 2 x RGB, matrix cells 0-2, 4-6>"


def test_over_a_colour_matrix():
    chain = Chain()
    matrix = ColorMatrix(STP16(**chain.pins()), 2, 2, order="GRB", bits=4, gamma=1)
    pixels = Pixels(matrix)
    pixels[2] = (255, 85, 170)
    assert (len(pixels), matrix[0, 1]) == (4, (255, 85, 170))
    matrix.refresh()
    times = chain.lit_ns()
    expected = [0] * 6 + [1 / 3, 1, 2 / 3] + [0] * 7
    assert [ns / times[7] for ns in times] == pytest.approx(expected, 0.02)


@pytest.mark.parametrize(
    ("of_matrix", "of_pixels", "channel"),
    [("GRB", "GRB", 1), ("GRB", "RGB", 1), ("RGB", "GRB", 1), ("bgr", "bgr", 2), ("GR", "GRB", 1)],
)
def test_red_is_red_whichever_is_told_the_order(of_matrix, of_pixels, channel):
    chain = Chain()
    Pixels(ColorMatrix(STP16(**chain.pins()), 2, 2, order=of_matrix), of_pixels)[0] = 0xFF0000
    assert lit(chain) == [channel]


def test_two_orders_that_disagree_are_refused():
    matrix = ColorMatrix(STP16(**Chain().pins()), 2, 2, order="GRB")
    with pytest.raises(ValueError, match="the matrix has order='GRB': leave it out here"):
        Pixels(matrix, "BGR")
