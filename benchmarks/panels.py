"""What a matrix's show() costs on the emulated Pico, for each kind of layout."""

from bench import NAMES, Pico, Table, bare_pins, heap, parser, picos, stopwatch, target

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
DIRECT_US = 1200  # the packer that would be quicker costs a small board too much heap
# Name, chips, the matrix, and its reference times in us, or the case that it may take twice of.
CASES: list[tuple[str, int, str, tuple[int, int] | str | None]] = [
    ("Direct 8x8", 4, "Matrix(leds, 8, 8)", None),
    ("Direct 8x8, rotated", 4, "Matrix(leds, 8, 8, rotation=90)", (731, 1322)),
    ("PIO, 64x8", 4, SIGN % "", (1435, 3194)),
    ("PIO, 64x8, rotated", 4, SIGN % ", rotation=90", None),
    ("PIO, 32x16 mapped one in four", 8, ONE_IN_FOUR % "", (1440, 6164)),
    ("PIO, 64x8, scattered", 4, SIGN % ", pixel_map=scattered", (1440, 6164)),
    ("PIO, 64x8, 8 bits", 4, SIGN % ", bits=8", None),
    ("PIO, 32x16 mapped one in four, 8 bits", 8, ONE_IN_FOUR % ", bits=8", "PIO, 64x8, 8 bits"),
    ("PIO, 8x8 RGB, 8 bits", 2, RGB % "", (1600, 17_456)),
    ("PIO, 8x8 RGB, 8 bits, balanced", 2, RGB % ", balance=(1, 0.8, 0.6)", None),
]


def shows(pico: Pico, table: Table) -> None:
    pico.reset()
    pico.run(SETUP[pico.family] + MEASURE)
    times: dict[str, int] = {}
    for name, chips, matrix, reference in CASES:
        times[name] = us = int(pico.run(f"print(measure({chips}, lambda leds: {matrix}))"))
        if isinstance(reference, str):
            most = 2.0 * times[reference]
        else:
            most = target(pico, reference) if reference else 0
        if name.startswith("Direct"):
            most = max(most, DIRECT_US)
        table.row([NAMES[pico.family], name, most or "", us], not most or us <= most)


def large_direct(pico: Pico, table: Table) -> None:
    """What a large direct matrix keeps, and what its show() costs beyond sending the frame."""
    driver = "".join(bare_pins(pico, 48)).replace("import STP16", "import STP16, Matrix")
    kept = heap(pico, driver, "matrix = Matrix(leds, 48, 16)\nmatrix.show()")
    beyond = stopwatch(pico, "matrix.show()", 3) - stopwatch(pico, "leds.show()", 3)
    name = NAMES[pico.family]
    # Only MicroPython has a native packer, and only its boards are so short of heap.
    most_us, most_bytes = (2000, 10_500) if pico.family == "micropython" else (0, 0)
    for case, most, figure in (
        ("Direct 48x16, beyond the frame", most_us, beyond),
        ("The same, in bytes kept", most_bytes, kept),
    ):
        table.row([name, case, most or "", figure], not most or figure <= most)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "`show()`", "Target, µs", "Emulated µs")
    for pico in picos(arguments.only):
        shows(pico, table)
        large_direct(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
