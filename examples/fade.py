"""Fade all LEDs in and out, by PWM on OE."""

import time

import wiring

from stp16 import STP16

STEPS = 40
PAUSE = 0.04  # seconds

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    leds.brightness = 0
    leds.fill(True)
    for step in range(-STEPS, STEPS + 1):
        leds.brightness = (1 - abs(step) / STEPS) ** 2.2  # even steps to the eye
        time.sleep(PAUSE)
