"""Emulated microseconds to change digits, a bar, a strip and lamps: 4 chips over bare pins."""

from bench import NAMES, WIRINGS, Table, driver, parser, picos, stopwatch, target

BARE_PINS = {"micropython": "any pins", "circuitpython": "bare pins"}
CALLS = 20

DIGITS = "from stp16.segments import Segments\ndisplay = Segments(leds, 8)"
MIXED = "from stp16.segments import Segments\ndisplay = Segments(leds, 8, order='fa.gcedb')"
LETTERS = "from stp16.segments import Alphanumeric\ndisplay = Alphanumeric(leds, 4)"
BAR = "from stp16.bar import Bar\nbar = Bar(leds)"
STRIP = "from stp16.pixels import Pixels\npixels = Pixels(leds)"
PRINT = "display.print(value)"

# The name, the set-up, the statement, two values that it takes in turn, and the reference times.
CASES = [
    ("8 digits, an int", DIGITS, PRINT, "12345678, 87654321", (1738, 1756)),
    ("8 digits, a str", DIGITS, PRINT, "'12345678', '87654321'", (1738, 1756)),
    ("8 digits, a float", DIGITS, PRINT, "-1234.56, 6543.21", (2395, 2301)),
    ("8 digits, mixed wiring", MIXED, PRINT, "12345678, 87654321", (1738, 1756)),
    ("4 letters", LETTERS, PRINT, "'WXYZ', 'Pico'", None),
    ("64 LEDs", BAR, "bar.level = value", "0.05, 0.95", (808, 761)),
    ("21 pixels, a tuple", STRIP, "pixels[10] = value", "(255, 0, 255), (0, 255, 0)", (1023, 989)),
    ("21 pixels, an int", STRIP, "pixels[10] = value", "0xFF00FF, 0x00FF00", (1023, 989)),
]
# So fast that every lamp changes between two updates.
FADING = """
from stp16 import Lamps
lamps = Lamps(leds, channels=range(48))
for n, lamp in enumerate(lamps):
    lamp.pulse(0.1, 0.1 + n / 1000)
"""
LAMPS_US = {"micropython": 10_000, "circuitpython": None}


def main() -> None:
    only = parser(__doc__).parse_args().only
    table = Table("Firmware", "Display", "Call", "Time", "Target")
    for pico in picos(only):
        wiring = BARE_PINS[pico.family]
        pico.run(WIRINGS[pico.family][wiring] + "\n" + driver(wiring, 4))
        for name, setup, statement, values, references in CASES:
            both = f"for value in {values}: {statement}"
            pico.run(setup)
            time = stopwatch(pico, both, CALLS // 2) / 2
            most = references and target(pico, references)
            cells = [NAMES[pico.family], name, f"`{statement}`", time, most or ""]
            table.row(cells, not most or time <= most)
        pico.run("leds.fill(False)" + FADING)
        name = pico.run("print('48 lamps fading, in %d bits' % lamps.bits)").strip()
        time, most = stopwatch(pico, "lamps.update()", 10), LAMPS_US[pico.family]
        cells = [NAMES[pico.family], name, "`lamps.update()`", time, most or ""]
        table.row(cells, not most or time <= most)
    table.finish()


if __name__ == "__main__":
    main()
