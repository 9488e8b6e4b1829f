"""Show one reading three ways: on four digits, on a bar, and as the colour of an RGB LED.

The digits are on the first two chips, the bar on the third, and the LED on OUT0-2 of the fourth.
"""

import time

import wiring

from stp16 import STP16
from stp16.bar import Bar
from stp16.pixels import Pixels
from stp16.segments import Segments

PAUSE = 0.4  # seconds

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    digits = Segments(leds, 4, overflow="----")  # shown if a reading does not fit
    bar = Bar(leds, channels=range(32, 48))
    lamp = Pixels(leds, "RGB", channels=range(48, 51))
    for eighths in range(9):
        level = eighths / 8
        digits.print(100 * level)
        bar.level = level
        lamp[0] = 0x00FF00 if level < 0.75 else 0xFF0000
        time.sleep(PAUSE)
