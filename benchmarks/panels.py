"""What a matrix's show() costs on the emulated Pico, for each kind of layout."""

from bench import NAMES, Pico, Table, parser, picos

SETUP = {
    "micropython": "from machine import Pin as gp\nfrom time import ticks_us as now_us",
    "circuitpython": (
        "import board, time\n"
        "gp = lambda number: getattr(board, 'GP%d' % number)\n"
        "now_us = lambda: time.monotonic_ns() // 1000"
    ),
}
# The pause lets the PIO engine take the last picture, as it has between two steps of a ticker.
MEASURE = """
import gc, time
from stp16 import STP16, ColorMatrix, Matrix, RowPins

def rows(count):
    return RowPins([gp(8 + row) for row in range(count)])

def one_in_four(x, y):
    return y % 4, 32 * (3 - x // 8) + 8 * (y // 4) + 7 - x % 8

def scattered(x, y):
    return y, 37 * x % 64

def measure(chips, make):
    with STP16(clk=gp(2), sdi=gp(3), le=gp(5), oe=gp(6), chips=chips) as leds, make(leds) as matrix:
        matrix.start()
        total = 0
        gc.collect()
        for step in range(3):
            matrix.buffer[:] = bytes((37 * at + step) & 255 for at in range(len(matrix.buffer)))
            time.sleep(0.005 if matrix.engine else 0)
            start = now_us()
            matrix.show()
            total += now_us() - start
    return total // 3
"""
SIGN = "Matrix(leds, 64, 8, rows=rows(8)%s)"
ONE_IN_FOUR = "Matrix(leds, 32, 16, rows=rows(4), pixel_map=one_in_four%s)"
RGB = "ColorMatrix(leds, 8, 8, rows=rows(8), bits=8%s)"
# Name, chips, the matrix, and its target: in us on each firmware, or twice another case.
CASES: list[tuple[str, int, str, tuple[int, int] | str | None]] = [
    ("Direct 8x8", 4, "Matrix(leds, 8, 8)", (900, 2000)),
    ("Direct 8x8, rotated", 4, "Matrix(leds, 8, 8, rotation=90)", None),
    ("PIO, 64x8", 4, SIGN % "", (1500, 3000)),
    ("PIO, 64x8, rotated", 4, SIGN % ", rotation=90", None),
    ("PIO, 32x16 mapped one in four", 8, ONE_IN_FOUR % "", "PIO, 64x8"),
    ("PIO, 64x8, scattered", 4, SIGN % ", pixel_map=scattered", "PIO, 64x8"),
    ("PIO, 64x8, 8 bits", 4, SIGN % ", bits=8", None),
    ("PIO, 32x16 mapped one in four, 8 bits", 8, ONE_IN_FOUR % ", bits=8", "PIO, 64x8, 8 bits"),
    ("PIO, 8x8 RGB, 8 bits", 2, RGB % "", None),
    ("PIO, 8x8 RGB, 8 bits, balanced", 2, RGB % ", balance=(1, 0.8, 0.6)", None),
]


def shows(pico: Pico, table: Table) -> None:
    pico.reset()
    pico.run(SETUP[pico.family] + MEASURE)
    times: dict[str, int] = {}
    for name, chips, matrix, target in CASES:
        times[name] = us = int(pico.run(f"print(measure({chips}, lambda leds: {matrix}))"))
        if isinstance(target, str):
            most = 2 * times[target]
        else:
            most = target[pico.family == "circuitpython"] if target else 0
        table.row([NAMES[pico.family], name, most or "", us], not most or us <= most)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "`show()`", "Target, µs", "Emulated µs")
    for pico in picos(arguments.only):
        shows(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
