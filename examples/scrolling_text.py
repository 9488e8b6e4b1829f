"""Scroll text over a matrix of 8 rows that has one channel for each LED."""

import wiring

from stp16 import STP16
from stp16.matrix import Matrix

TEXT = "Hello, world"
SPEED = 15  # pixels a second

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    Matrix(leds, len(leds) // 8, 8).scroll(TEXT, speed=SPEED)
