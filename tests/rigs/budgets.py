"""The programs that small boards must be able to run, and the free heap that each may need."""

import textwrap
from typing import NamedTuple

KIB = 1024
SIGN_START_SECONDS = 2  # from source


class Program(NamedTuple):
    name: str
    code: str  # gp(2) is GPIO 2, as a bare pin
    chips: int
    budget_kib: int
    source: bool = False  # whether the board has the library as .py, not as .mpy

    def function(self):
        """The source of program(), which returns what a running program would keep."""
        names = ("leds", "matrix", "digits", "lamps")
        kept = "".join(f"{name}, " for name in names if f"\n{name} = " in "\n" + self.code)
        return "def program():\n" + textwrap.indent(f"{self.code}return {kept}\n", "    ")


_PINS = "clk=gp(2), sdi=gp(3), le=gp(5), oe=gp(6)"
_ONE_LED = f"""
from stp16 import STP16
leds = STP16({_PINS})
leds[0] = True
"""
_DIMMED = f"""
from stp16 import STP16
leds = STP16({_PINS}, sdo=gp(4), chips=4, part="STP16DPS05")
leds.write([0xA5C3] * 4)
leds.brightness = 0.25
"""
_DIRECT = f"""
from stp16 import STP16, Matrix
leds = STP16({_PINS}, chips=4)
matrix = Matrix(leds, 8, 8)
matrix.text("Hi")
matrix.show()
"""
_SCROLL = f"""
from stp16 import STP16, Matrix
leds = STP16({_PINS}, chips=4)
matrix = Matrix(leds, 8, 8)
matrix.scroll("The quick brown fox jumps over the lazy dog", speed=200)
"""
_DIGITS = f"""
import time
from stp16 import STP16, Segments
leds = STP16({_PINS}, chips=2)
digits = Segments(leds, 4, overflow="----")
ticker = digits.ticker("Outside 21.5°C", speed=50)
while ticker.update():
    time.sleep(0.01)
digits.print(21.5)
"""
_BLINKING = f"""
import time
from stp16 import STP16, Lamps
leds = STP16({_PINS}, chips=3)
lamps = Lamps(leds, bits=1)
for n, lamp in enumerate(lamps):
    lamp.blink(0.05, 0.05, phase=n % 2 / 2)
for _ in range(20):
    time.sleep(0.01)
    lamps.update()
"""
_FADING = _BLINKING.replace(", bits=1", "").replace(
    "blink(0.05, 0.05, phase=n % 2 / 2)", "pulse(0.5, 0.5 + n / 100)"
)
# The README's, as far as its first step.
SIGN_START = f"""
import time
from stp16 import STP16, Matrix, RowPins
leds = STP16({_PINS}, chips=2)
rows = RowPins([gp(n) for n in range(8, 16)], active_high=False)
matrix = Matrix(leds, 32, 8, rows=rows)
matrix.start()
ticker = matrix.ticker("Grüße, 21°C", speed=30)
ticker.update()
"""
_SIGN_STEPS = """
for _ in range(20):
    time.sleep(0.01)
    ticker.update()
"""

PROGRAMS = {
    "led": Program("One LED", _ONE_LED, 1, 15),
    "dim": Program("With `part=`, `sdo=`, `write` and dimming", _DIMMED, 4, 21),
    "detect": Program("The same, and `detect()`", _DIMMED + "print(leds.detect())\n", 4, 33),
    "direct": Program("A direct 8×8 with `text()`", _DIRECT, 4, 35),  # noqa: RUF001
    "scroll": Program("A direct 8×8 with `scroll()`", _SCROLL, 4, 37),  # noqa: RUF001
    "digits": Program("Four direct digits, with a reading and a ticker", _DIGITS, 2, 37),
    "blink": Program("48 lamps that blink, with `bits=1`", _BLINKING, 3, 28),
    "fade": Program("48 lamps that fade", _FADING, 3, 60),
    "sign": Program("The README's sign", SIGN_START + _SIGN_STEPS, 2, 65),
    "led-src": Program("One LED, from source", _ONE_LED, 1, 35, source=True),
    "dim-src": Program("With dimming, from source", _DIMMED, 4, 35, source=True),
}
