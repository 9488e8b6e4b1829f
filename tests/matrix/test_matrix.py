"""Drawing and layout, on a matrix with one channel for each LED."""

import tracemalloc

import numpy as np
import pytest

from rigs.bench import ROWS, Bench, bench, glowing, matrix_bench
from stp16 import UnsupportedError, WiringError
from stp16.matrix import ColorMatrix, Matrix
from stp16.rows import RowChannels, RowDecoder, RowPins
from stp16.sim import Panel

pytestmark = pytest.mark.sampled(3)

# An F has no symmetry, so every way of mirroring it shows.
F = ["####.", "#....", "###.."]


def picture(b):
    b.chain.sleep(2e-6)
    b.panel.reset_meter()
    b.matrix.refresh()
    b.chain.sleep(1e-6)
    return ["".join("#" if ns else "." for ns in row) for row in b.panel.lit_ns()]


def draw(matrix, lines):
    for y, line in enumerate(lines):
        for x, mark in enumerate(line):
            matrix[x, y] = mark == "#"
    matrix.show()


@pytest.mark.parametrize("rows", [None, "pins"])
@pytest.mark.parametrize("bits", [1, 3])
@pytest.mark.parametrize(
    ("options", "seen"),
    [
        ({}, F),
        ({"flip_x": True}, [".####", "....#", "..###"]),
        ({"flip_y": True}, ["###..", "#....", "####."]),
        ({"rotation": 180}, ["..###", "....#", ".####"]),
        ({"rotation": 90}, ["###", "#.#", "#.#", "..#", "..."]),
        ({"rotation": 270}, ["...", "#..", "#.#", "#.#", "###"]),
        ({"rotation": 90, "flip_x": True}, ["...", "..#", "#.#", "#.#", "###"]),
        ({"serpentine": True}, ["####.", "....#", "###.."]),
        ({"serpentine": True, "rotation": 90}, ["###", "#.#", "#.#", "#..", "..."]),
    ],
)
def test_orientation(rows, bits, options, seen):
    b = matrix_bench(rows, width=len(seen[0]), height=len(seen), bits=bits, **options)
    assert (b.matrix.width, b.matrix.height) == (5, 3)
    draw(b.matrix, F)
    assert picture(b) == seen


def test_a_channel_map_leaves_other_channels_alone():
    b = bench()
    b.leds[0] = True
    matrix = Matrix(b.leds, 2, 2, channels=[31, 4, 17, 9])
    draw(matrix, ["#.", "##"])
    assert b.lit() == [0, 9, 17, 31]
    matrix.stop()
    assert b.lit() == [0]
    matrix.start()
    assert (b.lit(), matrix.engine) == ([0, 9, 17, 31], None)
    with matrix:
        pass
    assert b.lit() == [0]


def test_the_buffer_is_framebufs_and_never_rebound():
    b = matrix_bench(None, width=10, height=2)
    buffer = b.matrix.buffer
    b.matrix.fill(1)
    b.matrix.fill(0)
    buffer[:] = b"\x80\x40\x01\x80"
    b.matrix.show()
    assert picture(b) == ["#........#", ".......##."]
    with pytest.raises(AttributeError):
        b.matrix.buffer = bytearray(4)


@pytest.mark.parametrize(("rows", "start"), [(None, False), ("pins", False), ("pins", True)])
def test_scroll_moves_left_at_its_speed_and_ends_dark(rows, start):
    b = matrix_bench(rows, width=8, height=8)
    if start:
        b.matrix.start()
    began = b.chain.clock.ns
    first_seen = {}

    def note():
        for x, _ in b.panel.lit():
            first_seen.setdefault(x, b.chain.clock.ns - began)

    b.board.on_write = note
    b.matrix.scroll("|", speed=10)
    assert list(first_seen) == [7, 6, 5, 4, 3, 2, 1, 0]
    assert b.chain.clock.ns - began == pytest.approx(0.9e9, rel=0.05)
    b.chain.sleep(0.02)
    assert picture(b) == ["........"] * 8


@pytest.mark.parametrize("first_bit", ["after", "before"])
@pytest.mark.parametrize("wiring", ["mp pins", "mp SPI on esp32", "cp busio", "cp SPI"])
@pytest.mark.parametrize("rows", [None, *ROWS])
def test_detect_gives_pixels(rows, wiring, first_bit):
    b = matrix_bench(rows, wiring, 16, 4, chain={"first_bit": first_bit}, flip_y=True)
    assert b.matrix.detect() == []
    b.panel.break_led(0, 0, "open")
    b.panel.break_led(15, 3, "short")
    b.panel.break_led(6, 3, "open")
    assert b.matrix.detect() == [(0, 3), (6, 0), (15, 0)]
    b.panel.reset_meter()
    b.chain.sleep(0.01)
    assert glowing(b.panel.lit_ns()) == []


def test_detect_waits_for_slow_rows():
    b = matrix_bench("decoder", switch_us=200, settle_us=200)
    b.panel.break_led(2, 1)
    assert b.matrix.detect() == [(2, 1)]


def test_a_missing_chip_is_not_taken_for_a_source_register():
    leds = Bench(chips=2).connect(chips=3)
    with pytest.raises(WiringError, match="shows 2 chip"):
        Matrix(leds, 8, 2, rows=RowChannels([8, 9])).detect()


def test_the_row_pins_are_taken_in_the_dark():
    b = bench()
    panel = Panel(b.chain, 8, 4, "decoder")
    pins = panel.row_pins(b.board)
    pins[0].init(pins[0].OUT, value=1)
    b.leds[2] = True
    assert glowing(panel.shares(0.001)) == [(2, 1)]
    Matrix(b.leds, 8, 4, rows=RowDecoder(pins))
    assert glowing(panel.shares(0.001)) == []


@pytest.mark.parametrize(
    ("code", "error", "message"),
    [
        ("Matrix(leds, 8, 8)", ValueError, "declare chips=4, or pass rows="),
        ("Matrix(leds, 0, 8)", ValueError, "width=0"),
        ("Matrix(leds, 2, 2.0)", TypeError, "height=2.0"),
        ("Matrix(None, 2, 2)", TypeError, "pass an STP16"),
        ("Matrix(leds, 2, 2, bits=17)", ValueError, "1 to 16"),
        ("Matrix(leds, 2, 2, gamma=0)", ValueError, "1 is linear"),
        ("Matrix(leds, 2, 2, rotation=1)", ValueError, "0, 90, 180 or 270"),
        ("Matrix(leds, 2, 1, channels=[3, 3])", ValueError, "channel 3 is used twice"),
        ("Matrix(leds, 2, 1, channels=[3])", ValueError, "give 2, one for each pixel"),
        ("Matrix(leds, 2, 1, channels=[3, 32])", IndexError, "0 to 31"),
        ("Matrix(leds, 2, 2, rows=pins)", TypeError, "RowPins"),
        ("Matrix(leds, 2, 3, rows=RowPins(pins))", ValueError, "2 row.* has 3"),
        ("Matrix(leds, 2, 5, rows=RowDecoder(pins))", ValueError, "cannot select 5 rows"),
        ("Matrix(leds, 2, 2, rows=RowPins([pins[0], 9]))", TypeError, "row pin 1=9 is not a pin"),
        ("Matrix(leds, 2, 2, rows=RowPins(pins[:1] * 2))", ValueError, "same pin as row pin 0"),
        ("Matrix(leds, 2, 1, rows=RowPins([le]))", ValueError, "same pin as le"),
        ("Matrix(leds, 1, 1, rows=RowChannels([4]), channels=[4])", ValueError, "used twice"),
        ("Matrix(leds, 30, 3, rows=RowChannels(range(3)))", ValueError, "chips=3"),
        ("RowPins(pins[0])", TypeError, "not a list"),
        ("RowPins([])", ValueError, "at least one"),
        ("RowPins(pins, settle_us=-1)", ValueError, "settle_us"),
        ("matrix[1]", TypeError, "whole numbers x, y"),
        ("matrix[1.5, 0] = 1", TypeError, "whole numbers x, y"),
        ("matrix[1, 1] = 256", ValueError, "0 to 255"),
        ("matrix.fill(0.5)", TypeError, "0 to 255"),
        ("matrix.text('a', 0.5)", TypeError, "whole numbers"),
        ("matrix.scroll('a', speed=0)", ValueError, "pixels a second"),
        ("matrix.start('dma')", ValueError, '"pio", "timer" or "thread"'),
        ("matrix.start('thread')", UnsupportedError, "no thread engine"),
        ("matrix.deinit(); matrix.show()", ValueError, "make a new one"),
    ],
)
@pytest.mark.parametrize("wiring", ["mp pins", "cp busio"])
def test_mistakes(wiring, code, error, message):
    b = bench(wiring)
    b.leds[7] = True
    names = {
        "leds": b.leds,
        "le": b.pins["le"],
        "pins": [b.board.pin(8), b.board.pin(9)],
        "matrix": Matrix(b.leds, 2, 2, bits=4),
    } | {kind.__name__: kind for kind in (Matrix, RowChannels, RowDecoder, RowPins)}
    with pytest.raises(error, match=message):
        exec(code, names)
    assert b.lit() == [7]
    assert not any(names["matrix"].buffer)


def test_greyscale_needs_an_oe_that_the_driver_can_pulse():
    with pytest.raises(UnsupportedError, match="not a PWM"):
        Matrix(bench("cp caller's PWM").leds, 2, 2, bits=2)


@pytest.mark.parametrize("kind", [Matrix, ColorMatrix])
@pytest.mark.parametrize(
    ("width", "height", "mapped", "message"),
    [
        (16000, 16000, False, "16000x16000 is too large: .* at most 262144 pixels"),
        (16000, 16000, True, "at most 262144 pixels"),
        (513, 512, False, "at most 262144 pixels"),
        (np.uint16(1024), np.uint16(1024), False, "at most 262144 pixels"),  # their product wraps
        (1, 100, False, "100 rows of 16000 channels are too many"),
    ],
)
def test_too_large_a_matrix_is_refused_before_it_takes_memory(kind, width, height, mapped, message):
    b = Bench(chips=1)
    leds = b.connect(chips=1000, part="STP16CPC26")
    rows = RowDecoder([b.board.pin(8 + n) for n in range(14)])
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=message):
            kind(leds, width, height, rows=rows, pixel_map=pytest.fail if mapped else None)
        assert tracemalloc.get_traced_memory()[1] < 200_000
    finally:
        tracemalloc.stop()


def test_the_largest_matrix_works():
    b = Bench(chips=32)
    rows = RowDecoder([b.board.pin(8 + n) for n in range(9)])
    matrix = Matrix(b.connect(), 512, 512, rows=rows)
    matrix[511, 511] = 1
    assert matrix.buffer[-1] == 1


@pytest.mark.parametrize("whole", [np.uint8, np.int8, np.int64])
def test_numpys_numbers_do_not_wrap(whole):
    b = bench(chips=20)
    matrix = Matrix(b.leds, whole(40), whole(8))
    matrix[whole(3), whole(7)] = whole(1)
    matrix.show()
    assert b.lit() == [283]
    assert (matrix[whole(3), whole(7)], matrix[np.array([3, 7], whole)]) == (1, 1)
    assert type(matrix.width) is type(matrix.height) is int


@pytest.mark.parametrize("rows", [None, "pins"])
def test_every_argument_may_be_numpys(rows):
    def light(whole, real, truth, listed):
        b = matrix_bench(rows, width=8, height=6)
        b.matrix.deinit()
        b.matrix = matrix = Matrix(
            b.leds,
            whole(8),
            whole(6),
            rows=rows and RowPins(b.panel.row_pins(b.board), truth(1), settle_us=whole(9)),
            bits=whole(4 if rows else 8),
            gamma=real(1.5),
            rotation=whole(90),
            flip_x=truth(1),
            flip_y=truth(0),
            serpentine=truth(1),
            channels=listed([whole(n) for n in reversed(range(8 if rows else 48))]),
        )
        matrix.fill(whole(100))
        matrix.text("F", whole(1), whole(1), whole(200))
        matrix[whole(0), whole(0)] = truth(1)
        matrix.brightness = real(0.5)
        matrix.show()
        picture(b)
        lit_ns = b.panel.lit_ns()
        b.panel.break_led(1, 2)
        return lit_ns, matrix.detect(at_once=whole(8))

    lit_ns, faulty = light(int, float, bool, list)
    assert len({ns for line in lit_ns for ns in line}) >= 3
    assert faulty == [(3, 1) if rows else (2, 6)]
    assert light(np.uint8, np.float32, np.bool_, np.array) == (lit_ns, faulty)


def test_repr_tells_the_size_and_how_it_is_shown():
    assert repr(matrix_bench(None, rotation=90).matrix) == "<Matrix 4x8, direct>"
    assert repr(ColorMatrix(bench().leds, 4, 2, order="gr")) == "<ColorMatrix 4x2 GR, direct>"
    matrix = matrix_bench("pins", bits=2).matrix
    assert repr(matrix) == "<Matrix 8x4, 4 row(s) of 2 bit(s), no engine>"
    matrix.start()
    assert repr(matrix) == "<Matrix 8x4, 4 row(s) of 2 bit(s), timer engine>"
    matrix.deinit()
    assert repr(matrix) == "<Matrix 8x4, deinitialised>"


@pytest.mark.parametrize("rows", [None, "pins"])
@pytest.mark.parametrize("ended", ["matrix", "leds"])
def test_show_is_refused_after_either_deinit(rows, ended):
    b = matrix_bench(rows)
    getattr(b, ended).deinit()
    b.matrix.fill(1)
    with pytest.raises(ValueError, match="deinitialised: make a new one"):
        b.matrix.show()
    assert b.lit() == []


@pytest.mark.parametrize("wiring", ["mp pins", "cp busio"])
@pytest.mark.parametrize("rotation", [0, 90])
def test_a_large_direct_matrix_shows_its_picture_beside_other_channels(wiring, rotation):
    b = bench(wiring, chips=18)
    b.leds[275] = b.leds[287] = True
    matrix = Matrix(b.leds, 21, 13, rotation=rotation)
    matrix[0, 0] = matrix[12, 12] = 1
    matrix.show()
    picture = [20, 260] if rotation else [0, 264]
    assert b.lit() == picture + [275, 287]
    matrix.fill(1)  # but it is not shown
    matrix.stop()
    assert b.lit() == [275, 287]
    matrix.start()
    assert b.lit() == picture + [275, 287]
