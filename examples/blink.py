"""Blink the LED on OUT0 of the first chip."""

import time

import wiring

from stp16 import STP16

PAUSE = 0.5  # seconds

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    for _ in range(3):
        leds[0] = True
        time.sleep(PAUSE)
        leds[0] = False
        time.sleep(PAUSE)
