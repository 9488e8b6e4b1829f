"""The wirings of published boards. Each LED is lit alone, and found on a model of the board.

A model knows only the levels of the wires, and goes from a row and an output to the LED there:
the opposite way to a layout's.
"""

from collections import Counter
from itertools import product

import pytest

from rigs.inside import Wire
from rigs.person import Person, draw, made_by, telling_pictures
from stp16 import STP16, ColorMatrix, Matrix, RowChannels, RowCodes, RowDecoder, RowPins
from stp16.sim import Chain

VALUES = {"R": (1, 0, 0), "G": (0, 1, 0), "B": (0, 0, 1)}


class Board:
    """A shift register with a latch, and how long each LED behind it has been lit."""

    chips, row_pins, row_pull = 2, 0, 0
    oe_grounded, source_register = True, None
    colors = None

    def __init__(self):
        self.chain = chain = Chain(
            self.chips,
            "STP16CPC26",
            oe_grounded=self.oe_grounded,
            source_register=self.source_register,
        )
        self.wires = [Wire("row", self.row_pull, pytest.fail) for _ in range(self.row_pins)]
        for gpio, wire in enumerate(self.wires, 8):
            chain.board.connect(gpio, wire)
        self.pins = [chain.board.pin(8 + n) for n in range(self.row_pins)]
        self.shifted = self.latched = self.since = 0
        self.lit, self.lit_ns = [], Counter()
        chain.clk.watch(self.on_clock)
        for wire in (chain.le, chain.oe, *self.wires):
            wire.watch(self.on_change)

    def on_clock(self, level):
        if level:
            self.shifted = (self.shifted << 1 | self.chain.sdi.level) % (1 << 16 * self.chips + 8)

    def on_change(self, _level=None):
        now = self.chain.clock.ns
        self.lit_ns.update(dict.fromkeys(self.lit, now - self.since))
        self.since = now
        if self.chain.le.level:
            self.latched = self.shifted
        outputs = [n for n in range(16 * self.chips) if self.latched >> n & 1]
        levels = [wire.level for wire in self.wires]
        on = product(self.rows_on(levels), [] if self.chain.oe.level else outputs)
        self.lit = [led for row, output in on if (led := self.led(row, output))]

    def driver(self, **changes):
        chips = self.chips + bool(self.source_register)
        return STP16(**self.chain.pins() | changes, chips=chips, part="STP16CPC26")

    def light(self, matrix):
        """Each LED's lit time in one pass."""
        matrix.show()
        self.on_change()
        self.lit_ns.clear()
        matrix.refresh()
        self.chain.sleep(0.002)
        self.on_change()
        return +self.lit_ns


def number(levels):
    return sum(level << n for n, level in enumerate(levels))


class Indicators(Board):
    """One chip whose LEDs lie where the front panel needs them, dimmed by PWM on OE."""

    chips, oe_grounded, size = 1, False, (5, 4)
    FRONT = ("93.a0", "5f.c7", "1d.48", "b2.e6")  # each LED's output, in hex

    def rows_on(self, levels):
        return [0]

    def led(self, row, output):
        y, x = divmod("".join(self.FRONT).index(f"{output:x}"), 5)
        return x, y

    def matrix(self, bits):
        table = [[9, 3, 0, 10, 0], [5, 15, 0, 12, 7], [1, 13, 0, 4, 8], [11, 2, 0, 14, 6]]
        leds = self.driver()
        leds.brightness = 0.5
        self.chain.sleep(0.003)  # PWM takes a new duty with its next period
        return Matrix(
            leds, 5, 4, bits=bits, pixel_map=lambda x, y: None if x == 2 else (0, table[y][x])
        )


class WordClock(Board):
    """A 74HC154 selects one of 16 columns, and the chip's outputs are the lines."""

    chips, row_pins, size = 1, 4, (16, 8)

    def rows_on(self, levels):
        return [number(levels)]

    def led(self, column, output):
        return (column, output) if output < 8 else None

    def matrix(self, bits):
        rows = RowDecoder(self.pins)
        return Matrix(self.driver(), 16, 8, rows=rows, bits=bits, pixel_map=lambda x, y: (x, y))


class WordClockByEnable(WordClock):
    """The same, with the decoder's active-low enable as a fifth wire."""

    row_pins, row_pull = 5, 1

    def rows_on(self, levels):
        return [] if levels[4] else [number(levels[:4])]

    def matrix(self, bits):
        leds = self.driver(oe=self.pins[4])
        rows = RowDecoder(self.pins[:4])
        return Matrix(leds, 8, 16, rows=rows, bits=bits, rotation=90, flip_y=True)


class ChipForEachColor(Board):
    """Three chips for red, green and blue, and then a MIC5891 for the rows."""

    chips, oe_grounded, source_register = 3, False, "far"
    size, colors = (16, 8), "RGB"

    def rows_on(self, levels):
        return [row for row in range(8) if self.latched >> 48 + row & 1]

    def led(self, row, output):
        return output % 16, row, "RGB"[output // 16]

    def matrix(self, bits):
        return ColorMatrix(
            self.driver(),
            16,
            8,
            rows=RowChannels(range(48, 56)),
            bits=bits,
            pixel_map=lambda x, y: (y, x, 16 + x, 32 + x),
        )


class MeggyJr(Board):
    """Eight active-low pins select a column. The last eight outputs are other LEDs."""

    row_pins, row_pull, size, colors = 8, 1, (8, 8), "RGB"

    def rows_on(self, levels):
        return [column for column, level in enumerate(levels) if not level]

    def led(self, column, output):
        return column, output % 8, ["B", "G", "R", "extra"][output // 8]

    def matrix(self, bits):
        return ColorMatrix(
            self.driver(),
            8,
            8,
            order="BGR",
            rows=RowPins(self.pins, active_high=False),
            bits=bits,
            pixel_map=lambda x, y: (x, y, 8 + y, 16 + y),
        )


class Peggy2(Board):
    """Two 74HC154, whose outputs 0 have no row."""

    row_pins, size = 8, (25, 25)

    def rows_on(self, levels):
        low, high = number(levels[:4]), number(levels[4:])
        return [low - 1] * (low > 0) + [14 + high] * (0 < high <= 10)

    def led(self, row, output):
        return (output, row) if output < 25 else None

    def matrix(self, bits):
        codes = [y + 1 if y < 15 else (y - 14) << 4 for y in range(25)]
        return Matrix(self.driver(), 25, 25, rows=RowCodes(self.pins, codes, off=0), bits=bits)


class OneInFour(Board):
    """Data enters at the right. It runs leftwards through 8 LEDs, and then four lines down."""

    chips, row_pins, oe_grounded, size = 8, 2, False, (32, 16)
    PATH = [
        (x, top)
        for right in (31, 23, 15, 7)
        for top in (0, 4, 8, 12)
        for x in range(right, right - 8, -1)
    ]

    def rows_on(self, levels):
        return [number(levels)]

    def led(self, row, output):
        x, top = self.PATH[output]
        return x, top + row

    def matrix(self, bits):
        def place(x, y):
            return y % 4, 32 * (3 - x // 8) + 8 * (y // 4) + 7 - x % 8

        return Matrix(self.driver(), 32, 16, rows=RowDecoder(self.pins), bits=bits, pixel_map=place)


on_each_board = pytest.mark.parametrize(
    "kind", [Indicators, WordClock, WordClockByEnable, ChipForEachColor, MeggyJr, Peggy2, OneInFour]
)


def leds_of(board):
    width, height = board.size
    places = [range(width), range(height)] + [board.colors] * bool(board.colors)
    return list(product(*places))


def put(matrix, led, level):
    x, y, *color = led
    if color:
        matrix[x, y] = [old or level * part for old, part in zip(matrix[x, y], VALUES[color[0]])]
    else:
        matrix[x, y] = level


@pytest.mark.slow
@on_each_board
def test_every_led_lights_alone(kind):
    board = kind()
    matrix = board.matrix(1)
    assert (matrix.width, matrix.height) == board.size
    for led in leds_of(board):
        matrix.fill(0)
        put(matrix, led, 255)
        missing = kind is Indicators and led[0] == 2
        assert list(board.light(matrix)) == ([] if missing else [led])


@on_each_board
def test_greys_keep_their_order_in_every_row(kind):
    board = kind()
    matrix = board.matrix(2)
    leds = [led for led in leds_of(board) if kind is not Indicators or led[0] != 2]
    weights = {led: (at + at // 7) % 4 for at, led in enumerate(leds)}
    for led, weight in weights.items():
        put(matrix, led, (0, 155, 212, 255)[weight])  # a third and two thirds, after gamma
    lit_ns = board.light(matrix)
    full = max(lit_ns.values())
    assert {led: 3 * ns / full for led, ns in lit_ns.items()} == pytest.approx(
        {led: weight for led, weight in weights.items() if weight}, abs=0.15
    )


# What a user would make of each board, knowing only how its rows are switched.
PLAIN = {
    Indicators: (16, 1, lambda pins: None),
    WordClock: (8, 16, RowDecoder),
    WordClockByEnable: (16, 16, lambda pins: RowDecoder(pins[:4])),  # half have no LED
    ChipForEachColor: (16, 8, lambda pins: RowChannels(range(48, 56))),  # these are the red ones
    MeggyJr: (8, 8, lambda pins: RowPins(pins, active_high=False)),  # and these the blue
    Peggy2: (25, 25, lambda pins: RowCodes(pins, [*range(1, 16), *range(16, 176, 16)], off=0)),
    OneInFour: (128, 4, RowDecoder),
}


@pytest.mark.slow
@on_each_board
def test_find_wiring_works_the_board_out(kind):
    board = kind()
    leds = board.driver(**{"oe": board.pins[4]} if kind is WordClockByEnable else {})
    width, height, select = PLAIN[kind]
    rows = select(board.pins)

    def look():
        board.on_change()
        board.lit_ns.clear()
        board.chain.sleep(0.017)
        board.on_change()
        return [led[:2] for led in +board.lit_ns]

    person = Person(look)
    with Matrix(leds, width, height, rows=rows) as plain:
        source = person.find_wiring(plain)
    assert person.questions <= (50 if kind is WordClockByEnable else 40)
    assert ("pixel_map" in source) == (kind in (Indicators, OneInFour))

    matrix = made_by(source, leds, rows, board.pins)
    assert (matrix.width, matrix.height) == board.size
    places = sorted({led[:2] for led in leds_of(board) if kind is not Indicators or led[0] != 2})
    for picture in telling_pictures(places):
        draw(matrix, picture, board.size)
        assert sorted(led[:2] for led in board.light(matrix)) == picture
