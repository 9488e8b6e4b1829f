"""Drawing, text and tickers on the emulated Pico, beside the firmware's framebuf."""

from bench import NAMES, WIRINGS, Table, driver, parser, picos, stopwatch, target

_PINS = {"micropython": "any pins", "circuitpython": "bare pins"}
_ROW_PIN = {"micropython": "Pin(8 + row)", "circuitpython": "getattr(board, 'GP%d' % (8 + row))"}
_MATRIX = """
from stp16 import Matrix, RowPins
matrix = Matrix(leds, 64, 8, rows=RowPins([{pin} for row in range(8)]))
"""
_FRAMEBUF = """
from framebuf import MONO_HLSB, FrameBuffer
frame = FrameBuffer(bytearray(64), 64, 8, MONO_HLSB)
"""
# Each step must move by one pixel however long it takes, so the ticker gets a clock that
# reads the real one and then answers 50 ms more than last time.
_TICKER = """
from stp16.matrix import output_of
ms = 0
port = output_of(matrix).link.port
ticks_ms = port.ms_counter()
def clock():
    global ms
    ticks_ms()
    ms += 50
    return ms
def run_ticker(times, x):
    global ms, ticker
    port.ms_counter = lambda: clock
    ticker = matrix.ticker("The quick brown fox " * times, x=x)
    del port.ms_counter
    ticker.update()
    ms += 50 * 64  # until the window is full
    ticker.update()
    matrix.start()
"""
_STEP = "A ticker's step with its `show()`, running"

# The case, its setup, its statement, framebuf's for the same job, and the reference times.
CASES = [
    ("`matrix[x, y] = 1`", "", "matrix[3, 4] = 1", "frame.pixel(3, 4, 1)", (136, 153)),
    (
        "`text()`, 10 characters",
        "",
        "matrix.text('Hello 1234', 1)",
        "frame.text('Hello 1234', 1, 0)",
        (1884, 6036),
    ),
    ("`text()`, 10 characters beyond ASCII", "", "matrix.text('Grüße 21°C', 1)", None, None),
    (
        f"{_STEP}, 20 characters",
        "run_ticker(1, 0)",
        "ticker.update()",
        None,
        (2955, 6625),
    ),
    (
        "The same, 2,000 characters",
        "run_ticker(100, 0)",
        "ticker.update()",
        None,
        (2955, 6625),
    ),
    ("The same, from x=21", "run_ticker(1, 21)", "ticker.update()", None, None),
]


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "On a 64×8 matrix", "µs", "framebuf, µs", "Target, µs")  # noqa: RUF001
    for pico in picos(arguments.only):
        wiring = _PINS[pico.family]
        matrix = _MATRIX.format(pin=_ROW_PIN[pico.family])
        has_framebuf = pico.family == "micropython"
        for code in (WIRINGS[pico.family][wiring], driver(wiring, 4), matrix, _TICKER):
            pico.run(code)
        if has_framebuf:
            pico.run(_FRAMEBUF)
        for name, setup, statement, peer, references in CASES:
            pico.run("matrix.stop()\n" + setup)
            ours = stopwatch(pico, statement, 10)
            theirs = stopwatch(pico, peer, 10) if peer and has_framebuf else ""
            most = references and target(pico, references)
            cells = (NAMES[pico.family], name, ours, theirs, most or "")
            table.row(cells, met=not most or ours <= most)
    table.finish()


if __name__ == "__main__":
    main()
